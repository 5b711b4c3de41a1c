"""What the command group does for every command: safe streams, checked paths, and a true exit status."""
