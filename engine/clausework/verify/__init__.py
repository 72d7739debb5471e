"""`clausework test`: examples, coverage, test series and proofs."""
