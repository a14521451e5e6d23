"""Pictures of results. Each function takes a result, or several by label, and returns a figure."""

from ..times import frame_at as frame_at
from ..times import seconds as seconds
from .budgets import balance, sections
from .common import BED_COLOUR as BED_COLOUR
from .common import WATER_COLOUR as WATER_COLOUR
from .common import Results as Results
from .cross_sections import cross_section
from .histories import gauges
from .long_profiles import long_profile
from .maps import space_time
from .plane import map_animation, map_view
from .profiles import animation, profile
from .variables import LABELS as LABELS
from .variables import WET_DEPTH as WET_DEPTH
from .variables import field as field
from .variables import literal as literal

# The other names above were within reach in release 0.1.0, and stay so.
__all__ = [
    "animation",
    "balance",
    "cross_section",
    "gauges",
    "long_profile",
    "map_animation",
    "map_view",
    "profile",
    "sections",
    "space_time",
]
