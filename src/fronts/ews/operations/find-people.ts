import { allOf } from '../../../domain/search/filter.js';
import { find, type Page, readPage } from '../../../domain/search/find.js';
import { peopleIn } from '../../../domain/search/people.js';
import type { Entry, SearchSource } from '../../../domain/search/search-source.js';
import type { PersonaType } from '../../../formats/contract/types.generated.js';
import { operation, type Payload } from './operation.js';
import { DIRECTORY, folderIdIn, folderTarget, RequestFolders } from './requests/folders.js';
import { mailboxOf, ownerOfFolder } from './requests/mailboxes.js';
import { pagingOf } from './requests/paging.js';
import { filterOf, orderOf, queryStringFilter } from './requests/query.js';
import { refuseUnsupported } from './requests/unsupported.js';
import { PERSONA_FIELD_URIS } from './shapes/persona-fields.js';
import { applyShape } from './shapes/persona.js';
import { Shape } from './shapes/shape.js';
import { visibleEntryPersonas, visiblePersonas } from './shapes/visible-persona.js';

/** How many personas are made in one step, with one read of their presence cards. */
const PERSONAS_PER_STEP = 200;

/** Searches the mailbox or the directory. */
export const findPeople = operation('FindPeople', async (call) => {
  const { request, directory, culture, budget, contractVersion } = call;
  refuseUnsupported(request, 'TopicQueryString', 'Context', 'QuerySources');
  const { ParentFolderId, Restriction, AggregationRestriction, QueryString } = request;
  const shape = new Shape(request.PersonaShape, contractVersion);
  const criteria = {
    filter: allOf([
      filterOf(Restriction, PERSONA_FIELD_URIS, contractVersion),
      filterOf(AggregationRestriction, PERSONA_FIELD_URIS, contractVersion, 'AggregationRestriction'),
      queryStringFilter(QueryString, contractVersion),
    ]),
    order: orderOf(request.SortOrder, PERSONA_FIELD_URIS, contractVersion),
  };
  const { window, fromEnd } = pagingOf(request);

  async function search<Kind extends Entry>(sources: readonly SearchSource<Kind>[]): Promise<Page<Kind>> {
    return readPage(await find(sources, { ...criteria, window }, culture), fromEnd, (entry) => {
      budget.countRead(entry.contactFields);
      return entry;
    });
  }

  /** Presence cards are read after the search's transaction, so only here is it known how many personas fit. */
  async function result<Kind>(
    { entries, offset, total }: Page<Kind>,
    personasOf: (entries: Kind[]) => Promise<PersonaType[]>,
  ): Promise<Payload<'FindPeople'>> {
    async function* personas(ordered: Kind[]): AsyncGenerator<PersonaType[]> {
      for (let start = 0; start < ordered.length; start += PERSONAS_PER_STEP)
        yield await personasOf(ordered.slice(start, start + PERSONAS_PER_STEP));
    }
    const batches = (backwards: boolean): AsyncIterable<PersonaType[]> =>
      personas(backwards ? entries.toReversed() : entries);
    const fits = budget.startPage();
    const page = await readPage({ offset, total, length: entries.length, batches }, fromEnd, async (whole) => {
      const persona = applyShape(whole, shape);
      return (await fits(persona)) ? persona : undefined;
    });
    return {
      People: { Persona: page.entries },
      TotalNumberOfPeopleInView: total,
      FirstMatchingRowIndex: 0,
      FirstLoadedRowIndex: Math.min(page.offset, total),
    };
  }

  const target = ParentFolderId && folderTarget(ParentFolderId, 'ParentFolderId');
  const mailbox = await mailboxOf(call, ownerOfFolder(target));
  if (target && folderIdIn(mailbox, target) === DIRECTORY) {
    const page = await directory.withSearchSource((source) => search([source]));
    return result(page, (entries) => visibleEntryPersonas(call, entries));
  }
  const { page, granted } = await mailbox.withView(culture, async (view) => {
    const folder = target && new RequestFolders({ ...call, mailbox }, await view.folders()).forSearch(target);
    return { page: await search(await peopleIn(view, folder)), granted: view.granted };
  });
  return result(page, (items) =>
    visiblePersonas(
      { ...call, mailbox },
      items.map(({ contact }) => contact),
      shape.properties,
      granted,
    ),
  );
});
