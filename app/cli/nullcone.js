#!/usr/bin/env node
// This file is not built, so that it can speak up when an installer has skipped the build.
const command = new URL('../../dist/command/main.js', import.meta.url);

import(command).catch((error) => {
  if (error.code !== 'ERR_MODULE_NOT_FOUND' || !/command.main\.js'/.test(error.message)) throw error;
  console.error(
    'error: nullcone is not built, as happens when it is installed from git with scripts turned off.\n' +
      'In a clone of it, run "npm ci && npm pack". The tarball that this writes installs without any script.',
  );
  process.exitCode = 2;
});
