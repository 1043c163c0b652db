export const hex = (bytes: ArrayLike<number>) => Buffer.from(Uint8Array.from(bytes)).toString('hex');
export const fromHex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const indexes = (count: number) => Array.from({ length: count }, (_, index) => index);
