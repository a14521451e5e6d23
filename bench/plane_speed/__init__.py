"""The measurements of plane_targets.py and plane_rivals.py."""
