import sys
from pathlib import Path

# The recipes are scripts, which import their neighbours by bare name.
sys.path.append(str(Path(__file__).parents[2] / "models" / "recipes"))
