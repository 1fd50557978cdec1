site_name: Stillblock
strict: true
# The site is read from files, with no server and no network. Hence links that end in .html, code
# that is coloured when the site is built, and no search box.
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]
hooks: [docs/hooks.py]
exclude_docs: |
  *.py
  __pycache__/

nav:
  - Home: index.md
  - first-design.md
  - terms.md
  - app.md
  - project-file.md
  - commands.md
  - api.md
  - package.md
  - table-tops.md
  - transients.md
  - neighbours.md
  - trade.md
  - retrofit.md
  - search.md
  - theory.md
  - layered-ground.md
  - verification.md
  - validation.md
  - speed.md
  - upgrading.md
  - architecture.md
  - developing.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight:
      noclasses: true
  - pymdownx.superfences

plugins:
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: ["docs/hooks.py:FenceExamples"]
            docstring_style: null
            heading_level: 3
            members_order: source
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            show_attribute_values: false
