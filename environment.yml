# For conda and Binder. pip reads the dependencies from pyproject.toml.
name: hertzian
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -e .
