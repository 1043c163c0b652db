export const MIB = 1024 * 1024;
export const DEFAULT_MEMORY_LIMIT_MIB = 1024;
export const DEFAULT_OUTPUT_LIMIT_MIB = 4096;

export function memoryLimitMessage(limitMiB: number): string {
  return `The script was ended because it needed more than ${limitMiB} MiB of memory.`;
}
