"""Tables as files: CSV, workbooks and Parquet, read and written piece by piece."""
