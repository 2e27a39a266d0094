# The site's settings, for Zensical. stage.py adds the navigation, and the name with the version.
docs_dir: pages
site_dir: site
theme:
  font: false
  icon:
    logo: material/arrow-up-down-bold
  features:
    - content.code.copy
    - navigation.footer
    - search.highlight
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
plugins:
  - search
  - offline
extra:
  generator: false
  polyfills:
    - static/iframe-worker.js
extra_css:
  - static/katex/katex.min.css
  - static/manual.css
markdown_extensions:
  - attr_list
  - toc:
      permalink: true
      toc_depth: 3
