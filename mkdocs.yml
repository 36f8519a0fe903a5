# The manual as a site: `mkdocs build` or `mkdocs serve`, with the `docs` extra. Any warning fails the build.
site_name: BladeLife
site_description: The fatigue life of composite wind-turbine blades, ply by ply
site_dir: build/manual
use_directory_urls: false # so that the pages also open from a folder
strict: true

theme:
  name: readthedocs
  highlightjs: false # it would be loaded from another host
  navigation_depth: 2
extra_css: [manual.css]
hooks: [scripts/manual_hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc: {permalink: true}
  - pymdownx.arithmatex: {generic: true, inline_syntax: [dollar], block_syntax: [dollar]}

nav:
  - Home: index.md
  - Limits and figures: repository/README.md
  - Tutorials:
      - install.md
      - tutorial.md
      - workbench.md
  - How-to guides:
      - how-to/existing-blade.md
      - how-to/own-materials.md
      - how-to/failing-blade.md
      - how-to/stopped-run.md
      - design.md
      - batch.md
      - editors.md
  - "Reference: studies":
      - studies.md
      - checks.md
      - wind.md
      - recorded-loads.md
      - load-cases.md
      - cracks.md
      - submodels.md
      - full-scale-tests.md
      - coupon.md
      - screening.md
  - "Reference: files and code":
      - blade-file.md
      - numad.md
      - materials.md
      - tables.md
      - files.md
      - schema/keys.md
      - python-api.md
      - python-reference.md
      - umat.md
  - Theory:
      - The life model: theory.md
      - beam.md
      - fracture.md
      - bibliography.md
  - Validation:
      - verification.md
      - shah-blade.md
      - performance.md
  - Development:
      - repository/CONTRIBUTING.md
      - architecture.md
