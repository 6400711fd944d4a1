"""Write a model as a static site and npm package. The site's own files are in `src/web`."""
