// `npm run build`
import { bundle } from './bundle.mjs';
import { runMain } from './commands.mjs';

await runMain(() => bundle(['engine', 'app']));
