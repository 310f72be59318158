# Copy to .github/workflows/gate.yml. It expects nullcone among the repository's npm devDependencies,
# and gates the C example. Put in the step that builds your solver, and after "--" the command that starts it.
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
      - run: npm ci
      - run: npx nullcone examples flrw_forward.c > solver.c && cc -O2 -o solver solver.c -lm
      - run: >-
          npx nullcone gate --task forward --models flrw --runs 400 --shard ${{ matrix.shard }}/4
          --format json --out shard-${{ matrix.shard }}.json -- ./solver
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
