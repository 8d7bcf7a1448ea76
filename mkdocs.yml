site_name: symreduce
site_description: From a permutation group to a small, verified set of symmetry-breaking constraints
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
  - index.md
  - tutorial.md
  - Guide:
      - choosing.md
      - sources.md
      - reduction.md
      - solvers.md
      - formats.md
      - matrix-models.md
      - search.md
      - dynamic.md
      - confluence.md
      - survey.md
      - library-survey.md
  - Reference:
      - cli.md
      - limits.md
      - architecture.md
  - API:
      - api/models.md
      - api/core.md
      - api/confluence.md
      - api/solvers.md
      - api/schemes.md
      - api/search.md
  - Theory:
      - theory/reduction.md
      - theory/confluence.md
      - theory/domains.md
      - theory/schemes.md
      - theory/propagators.md
      - theory/nogoods.md
  - Benchmarks:
      - Reduction: benchmarks/reduction.md
      - Domains and budgets: benchmarks/domains.md
      - Solvers: benchmarks/solvers.md
      - Confluence: benchmarks/confluence.md
      - Schemes: benchmarks/schemes.md
      - Search: benchmarks/search.md
      - Breaking during search: benchmarks/dynamic.md
