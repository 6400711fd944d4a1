"""The five papers' own methods, offered for comparison with the default: a module or a package for each."""
