"""A clause as one array function that knows when floating point cannot be trusted.

The function finds values, and for each row a signature: how every comparison came out, and what
has no result. It knows nothing of verdicts. Rows of one signature share their verdict, so the
exact engine judges one of them for all.
"""
