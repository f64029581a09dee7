#!/usr/bin/env bash
# Install into a clean environment outside the checkout, and use the package from there.
#   tests/install.sh wheel|git [build]
# With `build` it makes the whole book, and otherwise one chapter.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH SCOREJUMP_DATA

"${PYTHON:-python3}" -m venv env
export PATH="$work/env/bin:$PATH" XDG_CACHE_HOME="$work/cache"
case $1 in
  wheel) pip wheel --quiet --no-deps "$checkout"; package=$(ls scorejump-*.whl) ;;
  git) package="git+file://$checkout" ;;
  *) echo "Give wheel or git." >&2; exit 2 ;;
esac
echo "Installing into a clean environment. pip is silent, and can take several minutes." >&2
pip install --quiet --no-compile --constraint "$checkout/constraints.txt" "$package"

scorejump fit sdj sp500 --json | grep -q '"converged": true'
if [ "${2:-}" = build ]; then
  scorejump build --out book
else
  scorejump run stationarity --out book
fi
grep -q reproduced book/scorecard.json
echo "The $1 install works."
