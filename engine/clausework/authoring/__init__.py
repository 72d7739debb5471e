"""Tools for the authors of rules: warnings, the formatter and the language server."""
