import { allOf } from '../contacts/search/filter.js';
import { find, type Page } from '../contacts/search/find.js';
import type { PersonaType } from '../contract/types.generated.js';
import { operation, type Payload, refuseUnserved } from './operation.js';
import { folderNameIn } from './requests/ids.js';
import { pagingOf } from './requests/paging.js';
import { peopleIn } from './requests/people.js';
import { filterOf, orderOf, queryStringFilter } from './requests/query.js';
import { PERSONA_VOCABULARY } from './shapes/persona-fields.js';
import { entryPersona, persona, shaped } from './shapes/persona.js';
import { Shape } from './shapes/shape.js';

/** Searches the mailbox or the directory. */
export const findPeople = operation('FindPeople', async ({ request, mailbox, directory, culture }) => {
  refuseUnserved(request, 'TopicQueryString', 'Context', 'QuerySources');
  const { ParentFolderId, Restriction, AggregationRestriction, QueryString } = request;
  const shape = new Shape(request.PersonaShape);
  const query = {
    filter: allOf([
      filterOf(Restriction, PERSONA_VOCABULARY),
      filterOf(AggregationRestriction, PERSONA_VOCABULARY),
      queryStringFilter(QueryString),
    ]),
    order: orderOf(request.SortOrder, PERSONA_VOCABULARY),
    window: pagingOf(request.IndexedPageItemView).window,
  };
  const result = <Entry>(
    { entries, offset, total }: Page<Entry>,
    personaOf: (entry: Entry) => PersonaType,
  ): Payload<'FindPeople'> => ({
    People: { Persona: entries.map((entry) => shaped(personaOf(entry), shape)) },
    TotalNumberOfPeopleInView: total,
    FirstMatchingRowIndex: 0,
    FirstLoadedRowIndex: Math.min(offset, total),
  });
  if (ParentFolderId && folderNameIn(mailbox, ParentFolderId) === 'directory') {
    return result(await directory.browse((shelf) => find([shelf], query, culture)), (entry) =>
      entryPersona(directory.tenantId, entry),
    );
  }
  const page = await mailbox.browse(culture, (view) => find(peopleIn(mailbox, view, ParentFolderId), query, culture));
  return result(page, ({ contact }) => persona(mailbox.ids, contact, shape.properties));
});
