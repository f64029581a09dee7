title: Jumps and Scores
author: The scorejump developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: ["*/*.ipynb"]  # the notebooks offered for download
bibtex_bibfiles: [references.bib]

execute:
  execute_notebooks: "off"  # papermill has run them

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]

html:
  use_multitoc_numbering: true

sphinx:
  recursive_update: true
  config:
    # Listed in full, because the default set loads scripts from other sites.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_design
      - sphinx_comments
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_multitoc_numbering
      - sphinx-mathjax-offline
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    html_copy_source: false
    html_context: {default_mode: light}
    html_theme_options:
      navbar_persistent: []
      use_download_button: false
      home_page_in_toc: true
    myst_dmath_double_inline: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    numfig_format: {figure: "Figure %s", table: "Table %s"}
    smartquotes_action: qe  # no dashes, which would turn a flag in a note into something else
