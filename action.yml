name: WhyDocs
description: Shows the decisions and rules that a pull request touches, and annotates the links and citations that it breaks.
branding:
  icon: book-open
  color: blue

inputs:
  token:
    description: Writes the comment. The job needs the permission to write pull requests.
    default: ${{ github.token }}
  comment:
    description: Set to false for annotations and the job's summary only.
    default: 'true'
  fail-on:
    description: The least severity of a new problem that fails the job (error, warning or never).
    default: error
  base:
    description: The revision to measure the change from. By default it comes from the event.
    default: ''
  working-directory:
    description: The folder to read.
    default: '.'

runs:
  using: composite
  steps:
    # No built code is committed. This step never sees the token, and runs no package's install script.
    - name: Build WhyDocs
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        node scripts/install.mjs
        node esbuild.mjs
    - name: Review the change
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs go through the environment, so that the shell never reads them as code.
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        COMMENT: ${{ inputs.comment }}
        FAIL_ON: ${{ inputs.fail-on }}
        BASE: ${{ inputs.base }}
      run: |
        flags=(--fail-on "$FAIL_ON" --base "$BASE")
        if [ "$COMMENT" = false ]; then flags+=(--no-comment); fi
        node "$GITHUB_ACTION_PATH/dist/cli.js" pull-request "${flags[@]}"
