"""Stage 5: a document to text and files."""
