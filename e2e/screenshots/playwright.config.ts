import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config.ts';

export default defineConfig(tests, {
  testDir: '.',
  testMatch: '*.shots.ts',
  globalSetup: '../fixtures/global-setup.ts',
  outputDir: '../../test-results',
});
