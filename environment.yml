# For conda and Binder. pip reads the dependencies from pyproject.toml.
name: hertzian
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder reads only this form
  - pip
  - pip:
      - -e .
