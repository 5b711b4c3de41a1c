"""What differs between two sets of records. Both are kept on disk, so their size does not matter."""
