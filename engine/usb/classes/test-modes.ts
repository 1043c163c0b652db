import { type Names, numbered } from './text.ts';

/** The selectors of a device's TEST_MODE and a port's PORT_TEST (USB 2.0, table 9-7). */
export const TEST_MODES: Names = numbered(1, 'Test_J|Test_K|Test_SE0_NAK|Test_Packet|Test_Force_Enable');
