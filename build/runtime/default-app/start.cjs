// Stands in for Electron's default app, which the fallback runtime lacks: makes `electron FOLDER` start the app in FOLDER.
const { resolve } = require('node:path');

Object.defineProperty(process, 'defaultApp', { value: true });
require(resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')) ?? '.'));
