// The script of `#export "f.html"`, whose page holds one view.

import { drawView, type View } from './index';

const view: View = JSON.parse(document.getElementById('view')?.textContent ?? '');
document.body.append(drawView(view, 'window'));
