site_name: Clausework

theme:
  name: mkdocs
  color_mode: auto
  user_color_mode_toggle: true

plugins:
  - search
  - clausework:
      offline: true

validation:
  anchors: warn

# The plugin adds the library as the last part.
nav:
  - Home: index.md
  - Using:
      - checking.md
      - printouts.md
      - design-questions.md
      - batch.md
      - python.md
  - Writing rules:
      - tutorial.md
      - language.md
      - testing.md
      - sketches.md
      - publishing.md
      - editors.md
  - About:
      - limits.md
      - library-scope.md
      - speed.md
      - architecture.md
