"""Stage 2: syntax trees to clauses, with names, units and dependencies checked."""
