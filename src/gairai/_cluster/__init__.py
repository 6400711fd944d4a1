"""Run maps on a Dask cluster. Only the client and the workers need gairai, and no disk is shared."""
