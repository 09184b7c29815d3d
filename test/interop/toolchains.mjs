import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../support/command.mjs';
import { program, pythonModule } from '../support/tools.mjs';

export const INTEROP_MODULES = join(ROOT, 'test/interop/node_modules');

export const debianPackage = (name, probe, ...args) => ({
  isPresent: () => spawnSync(probe, args, { stdio: 'ignore' }).status === 0,
  howToGet: `${name} is missing: apt-get install ${name}`,
});

/** What each folder of examples/ needs. */
export const TOOLCHAINS = {
  zeep: [pythonModule('zeep')],
  php: [program('php', 'php-cli'), debianPackage('php-soap', 'php', '--ri', 'soap')],
  java: [program('wsimport', 'jaxws'), program('javac', 'default-jdk-headless')],
  csharp: [program('wsdl', 'mono-devel')],
  gsoap: [
    program('wsdl2h', 'gsoap'),
    program('g++'),
    program('pkg-config'),
    debianPackage('libgsoap-dev', 'pkg-config', '--exists', 'gsoap++'),
  ],
  'node-soap': [],
  'node-ews': [
    {
      isPresent: () => existsSync(join(INTEROP_MODULES, 'node-ews')),
      howToGet: 'node-ews is missing: npm ci --prefix test/interop',
    },
  ],
};

/** The environment for Python's NTLM, which needs MD4. OpenSSL 3 keeps that in its legacy provider. */
export function withMd4() {
  const OPENSSL_CONF = join(scratchFolder(), 'openssl.cnf');
  writeFileSync(
    OPENSSL_CONF,
    'openssl_conf = init\n[init]\nproviders = providers\n[providers]\ndefault = on\nlegacy = on\n[on]\nactivate = 1\n',
  );
  return { OPENSSL_CONF };
}
