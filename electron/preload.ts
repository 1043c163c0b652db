import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { type Bridge, EVENT_CHANNEL, REQUEST_CHANNEL } from './ipc/bridge.ts';

const bridge: Bridge = {
  platform: process.platform,
  request: (name, args) => ipcRenderer.invoke(REQUEST_CHANNEL, name, args),
  onEvent: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_event, name, payload) => listener(name, payload)),
  // Electron 32 replaced File.path with webUtils.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
};

contextBridge.exposeInMainWorld('busproof', bridge);
