"""A static site: the pages of `serve` as files, for any plain web server."""
