// Serves the built site on this machine until Ctrl-C.

import { serve } from './server';

console.log(`mutop is at ${(await serve(Number(process.argv[2] ?? 8000))).address}`);
