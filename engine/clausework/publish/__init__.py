"""The commentary: pages composed from the rules, and written as a site or a book."""
