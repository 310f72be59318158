# Copy to .github/workflows/gate.yml. It expects nullcone among the repository's npm devDependencies,
# and the command after "--" to start your solver.
name: solver gate
on: [push, pull_request]
jobs:
  gate:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: { shard: [1, 2, 3, 4] }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/setup-python@v5
        with: { python-version: '3.12' }
      - run: npm ci && pip install astropy scipy
      - run: >-
          npx nullcone gate --task forward --models flrw --runs 1000 --shard ${{ matrix.shard }}/4
          --format json --out shard-${{ matrix.shard }}.json -- python3 astropy_forward.py
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            shard-*.json
            nullcone-case-*.json
  report:
    needs: gate
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { pattern: shard-*, merge-multiple: true }
      - run: npm ci && npx nullcone merge shard-*.json --html gate.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: { name: report, path: gate.html }
