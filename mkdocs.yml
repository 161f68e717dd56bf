# `mkdocs serve` shows the manual, and `mkdocs build --strict` writes it to site/. Both need the `docs` extra.
site_name: ctdb
site_description: Linear and quantum error-correcting codes, with their distances proved
use_directory_urls: false  # so that the site also opens from a folder
exclude_docs: |
  *.py
  __pycache__/
watch: [README.md, ctdb]
hooks: [docs/site_hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the theme would load its fonts from another site
  features: [navigation.sections, navigation.footer, content.code.copy]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 4

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [docs/api_members.py]
            filters: ["!^_"]
            inherited_members: true
            members_order: alphabetical
            merge_init_into_class: true
            docstring_section_style: list
            heading_level: 3
            separate_signature: true
            show_root_heading: true
            show_root_full_path: false
            show_source: false

nav:
  - Home: index.md
  - Tutorials:
      - First steps: first-steps.md
      - The best code, on your channel: for-engineers.md
      - Is my code a record?: for-code-hunters.md
      - From a family to a LaTeX table: for-algebraists.md
      - From HX and HZ to a table: for-quantum-theorists.md
      - Protecting a file: for-storage-designers.md
  - Guides:
      - database.md
      - tables.md
      - distance.md
      - quantum.md
      - sparse.md
      - equivalence.md
      - ideals.md
      - curves.md
      - search.md
      - decoding.md
      - channels.md
      - shards.md
      - web.md
      - other-systems.md
      - macaulay2.md
  - Reference:
      - commands.md
      - constructors.md
      - formats.md
      - api-codes.md
      - api-constructors.md
      - api-database.md
      - exactness.md
      - records.md
      - performance.md
      - data.md
  - For contributors:
      - architecture.md
      - releasing.md
