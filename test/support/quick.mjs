// Loaded by `npm run test:quick`: tests that need the downloaded editor, browser or MCP clients then skip themselves.
process.env.WHYDOCS_TEST_QUICK = '1';
