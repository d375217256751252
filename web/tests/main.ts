// All the tests of the page, in one browser. They drive what `web/build` has written.

import { after } from 'node:test';
import { shutDown } from './tab';
import './editing';
import './files';
import './links';
import './pictures';
import './running';
import './transcripts';

after(shutDown);
