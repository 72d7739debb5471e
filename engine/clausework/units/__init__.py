"""Units with exact factors, and numbers as people type them."""
