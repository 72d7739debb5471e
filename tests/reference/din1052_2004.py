"""DIN 1052:2004-08, section 11 (withdrawn): all clauses under one name."""

from .din1052_2004_joints import (
    alternating_load,
    combined_fasteners,
    compression_splice,
    cross_connection,
    tension_splice,
)
from .din1052_2004_members import hole, notch
from .din1052_2004_reinforcement import (
    apex_plates,
    apex_rods,
    cross_connection_plates,
    cross_connection_rods,
    hole_plates,
    hole_rods,
    notch_force,
    notch_plates,
    notch_rods,
)

__all__ = [
    "alternating_load",
    "apex_plates",
    "apex_rods",
    "combined_fasteners",
    "compression_splice",
    "cross_connection",
    "cross_connection_plates",
    "cross_connection_rods",
    "hole",
    "hole_plates",
    "hole_rods",
    "notch",
    "notch_force",
    "notch_plates",
    "notch_rods",
    "tension_splice",
]
