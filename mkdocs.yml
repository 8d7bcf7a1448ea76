site_name: symreduce
site_description: Finds a model's symmetries, and adds a few constraints that rule out the symmetric copies
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2
extra_css: [style.css]
markdown_extensions:
  - tables
  - toc
  - pymdownx.highlight
  - pymdownx.superfences
validation:
  omitted_files: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options: {warnings: false}
            docstring_section_style: list
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            show_bases: false
            show_root_heading: true
            show_source: false
nav:
  - Start:
      - Overview and terms: index.md
      - tutorial.md
  - Speed up a model:
      - cp-solver.md
      - CP-SAT and CPMpy: models.md
      - MiniZinc: minizinc.md
      - spellings.md
      - SAT and MaxSAT: breaking.md
      - Detection in formulas: dimacs.md
      - Proofs for SAT: proofs.md
  - List each solution once:
      - classes.md
  - Break a group you know:
      - sources.md
      - values.md
      - checking.md
      - choosing.md
      - matrix-models.md
      - solvers.md
      - formats.md
      - timing.md
  - Study the methods:
      - reduction.md
      - confluence.md
      - survey.md
      - search.md
      - Breaking during search: dynamic.md
  - Reference:
      - cli.md
      - limits.md
      - architecture.md
  - API:
      - api/models.md
      - api/core.md
      - api/solvers.md
      - api/schemes.md
      - api/confluence.md
      - api/search.md
  - Theory:
      - Detected breaks: theory/breaking.md
      - Lifting encodings: theory/encodings.md
      - Fixing variables: theory/fixing.md
      - Proofs of breaks: theory/proofs.md
      - Listing classes: theory/classes.md
      - Least images: theory/images.md
      - The rules: theory/reduction.md
      - Confluence: theory/confluence.md
      - Domains: theory/domains.md
      - Budgets: theory/budgets.md
      - Value maps: theory/values.md
      - Matrix schemes: theory/schemes.md
      - Propagators: theory/propagators.md
      - Nogoods: theory/nogoods.md
  - Benchmarks:
      - benchmarks/everyday.md
      - benchmarks/models.md
      - benchmarks/large.md
      - benchmarks/minizinc.md
      - benchmarks/sat.md
      - benchmarks/classes.md
      - benchmarks/detection.md
      - benchmarks/hidden.md
      - benchmarks/images.md
      - benchmarks/domains.md
      - benchmarks/budgets.md
      - benchmarks/solvers.md
      - benchmarks/reduction.md
      - benchmarks/confluence.md
      - The search: benchmarks/search.md
