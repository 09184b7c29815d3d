import { render } from 'preact';
import { App } from './shell/app.js';
import { applyTheme } from './shell/theme.js';
import { ignoreSecondClicks } from './ui/double-click.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/contacts.css';
import './styles/pages.css';

applyTheme();
ignoreSecondClicks();
render(<App />, document.getElementById('app') ?? document.body);
