// A bundle drops the licence files of the packages in it, and their licences ask that every copy has them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = '='.repeat(80);

/** This folder holds the licence of each package that is published without it, as `<name>.txt`. */
const SUPPLIED = 'scripts/licences';

function licenceOf(folder, name) {
  const own = readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  if (own.length > 0) return own.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n');
  if (readdirSync(SUPPLIED).includes(`${name}.txt`)) return readFileSync(join(SUPPLIED, `${name}.txt`), 'utf8').trim();
  throw new Error(`${name} is bundled, and has no licence file. Put its licence in ${SUPPLIED}/${name}.txt.`);
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return `${RULE}\n${name} ${version} (${license})\n${RULE}\n\n${licenceOf(folder, name)}\n`;
}

/** Gives the notices of all packages that went into a bundle, from esbuild's record of it. */
export function thirdPartyNotices({ outputs }, bundle = 'The aacscope command in dist/cli') {
  const files = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(files.flatMap((file) => file.match(PACKAGE_FOLDER) ?? []));
  const notices = new Set([...folders].map(noticeOf).sort());
  return [`${bundle} includes code from these packages.\n`, ...notices].join('\n');
}
