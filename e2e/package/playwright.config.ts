import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

export default defineConfig({
  ...base,
  testDir: '..',
  testMatch: ['package/*.package.ts', 'main-flow.spec.ts'],
  globalSetup: ['../fixtures/global-setup.ts', './build-desktop-app.ts'],
  outputDir: '../../test-results/package',
});
