"""The studies of validate_plane.py."""
