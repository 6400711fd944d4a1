"""Grammar folders: read them, compile them into FSTs, and check them."""
