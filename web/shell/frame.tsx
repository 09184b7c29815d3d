import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Session, User } from '../../src/fronts/console/api.js';
import { AdminPage } from '../pages/admin/admin-page.js';
import { CallsPage } from '../pages/calls/calls-page.js';
import { ContactsPage } from '../pages/contacts/contacts-page.js';
import { TransferPage } from '../pages/transfer/transfer-page.js';
import { TryPage } from '../pages/try/try-page.js';
import { request, sessionEvents } from '../server/request.js';
import { useAction } from '../server/use-action.js';
import { keepFocus } from '../ui/focus.js';
import { Icon, type IconName } from '../ui/icon.js';
import { Problem } from '../ui/states.js';
import { Toast } from '../ui/toast.js';
import { Brand } from './brand.js';
import { switchTheme } from './theme.js';

type SignedIn = Session & { readonly user: User };

interface NavigationItem {
  readonly path: string;
  readonly title: string;
  /** For a phone's bar, where the title would not fit. */
  readonly short?: string;
  readonly icon: IconName;
  readonly View: (session: SignedIn) => VNode;
}

const HOME: NavigationItem = { path: 'contacts', title: 'Contacts', icon: 'people', View: ContactsPage };
const FOR_ALL: NavigationItem[] = [
  HOME,
  { path: 'transfer', title: 'Import and export', short: 'Import', icon: 'transfer', View: TransferPage },
  { path: 'try', title: 'Try it', icon: 'code', View: TryPage },
  { path: 'calls', title: 'Calls', icon: 'pulse', View: CallsPage },
];
const FOR_ADMINS: NavigationItem[] = [
  ...FOR_ALL,
  { path: 'admin', title: 'Administration', short: 'Admin', icon: 'shield', View: AdminPage },
];

function signOut(): Promise<Session> {
  sessionEvents.dispatchEvent(new Event('signing-out'));
  return request<Session>('session', { method: 'DELETE' });
}

export function Frame({ session, onSignOut }: { session: SignedIn; onSignOut: (session: Session) => void }): VNode {
  const { user } = session;
  const main = useRef<HTMLElement>(null);
  const [hash, setHash] = useState(location.hash);
  const signingOut = useAction();
  const navigationItems = user.isAdmin ? FOR_ADMINS : FOR_ALL;
  const current = navigationItems.find(({ path }) => hash === `#${path}`) ?? HOME;

  useEffect(() => {
    function onHashChange(): void {
      setHash(location.hash);
      scrollTo(0, 0);
      main.current?.focus({ preventScroll: true });
    }
    addEventListener('hashchange', onHashChange);
    return () => removeEventListener('hashchange', onHashChange);
  }, []);
  useEffect(() => (main.current ? keepFocus(main.current) : undefined), []);
  useEffect(() => {
    document.title = `${current.title} · Contact Store`;
  }, [current]);

  return (
    <div class="frame">
      <header>
        <button type="button" class="skip primary" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <Brand />
        <nav aria-label="Pages">
          {navigationItems.map(({ path, title, short = title, icon }) => (
            <a key={path} href={`#${path}`} aria-current={path === current.path ? 'page' : undefined}>
              <Icon name={icon} />
              <span class="wide-only">{title}</span>
              <span class="narrow-only">{short}</span>
            </a>
          ))}
        </nav>
        <div class="account">
          <p class="wide-only" title={user.address}>
            {user.name && <strong>{user.name}</strong>}
            <span class="quiet">{user.address}</span>
          </p>
          <button type="button" class="plain" aria-label="Switch between light and dark" onClick={switchTheme}>
            <Icon name="theme" />
          </button>
          <button type="button" class="plain" onClick={() => signingOut.run(() => signOut().then(onSignOut))}>
            <Icon name="leave" />
            Sign out
          </button>
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        <Problem error={signingOut.error} />
        <current.View {...session} />
        <Toast />
      </main>
    </div>
  );
}
