# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: reliab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - charset-normalizer>=3.3
  - matplotlib>=3.9
  - numpy>=2.0
  - pandas>=2.2.2
  - rich>=13.7
  - scipy>=1.15
  - tqdm>=4.66
  - typer>=0.18
  - xlrd>=2.0.1
  - ipykernel>=6.29
  - jupyterlab>=4.2
  - pip
  - pip:
      - jupyter-book>=1.0.4,<2
      - papermill>=2.6
      - python-calamine>=0.11
      - sphinx-mathjax-offline
      - -e .
