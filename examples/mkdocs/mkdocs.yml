site_name: Call completion
theme:
  name: material
  font: false
  features:
    - navigation.instant
  palette:
    - scheme: default
      toggle: { icon: material/weather-night, name: Switch to dark }
    - scheme: slate
      toggle: { icon: material/weather-sunny, name: Switch to light }
site_url: !ENV [SITE_URL, "http://127.0.0.1:8000/"]
extra_javascript:
  - path: ringback/embed.js
    type: module
markdown_extensions:
  - pymdownx.superfences:
      custom_fences:
        - { name: ringback, class: ringback, format: !!python/name:pymdownx.superfences.fence_code_format "" }
        - { name: ringback-hex, class: ringback-hex, format: !!python/name:pymdownx.superfences.fence_code_format "" }
