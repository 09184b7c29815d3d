import { allOf } from '../../../domain/search/filter.js';
import { find, type Page } from '../../../domain/search/find.js';
import { peopleIn } from '../../../domain/search/people.js';
import type { PersonaType } from '../../../formats/contract/types.generated.js';
import { operation, type Payload } from './operation.js';
import { DIRECTORY, folderNameIn, folderTarget } from './requests/ids.js';
import { pagingOf } from './requests/paging.js';
import { peopleFolderIn } from './requests/people.js';
import { filterOf, orderOf, queryStringFilter } from './requests/query.js';
import { refuseUnsupported } from './requests/unsupported.js';
import { PERSONA_FIELD_URIS } from './shapes/persona-fields.js';
import { applyShape } from './shapes/persona.js';
import { Shape } from './shapes/shape.js';
import { visibleEntryPersonas, visiblePersonas } from './shapes/visible-persona.js';

/** Searches the mailbox or the directory. */
export const findPeople = operation('FindPeople', async (call) => {
  const { request, mailbox, directory, culture } = call;
  refuseUnsupported(request, 'TopicQueryString', 'Context', 'QuerySources');
  const { ParentFolderId, Restriction, AggregationRestriction, QueryString } = request;
  const shape = new Shape(request.PersonaShape);
  const query = {
    filter: allOf([
      filterOf(Restriction, PERSONA_FIELD_URIS),
      filterOf(AggregationRestriction, PERSONA_FIELD_URIS, 'AggregationRestriction'),
      queryStringFilter(QueryString),
    ]),
    order: orderOf(request.SortOrder, PERSONA_FIELD_URIS),
    window: pagingOf(request).window,
  };
  const result = ({ offset, total }: Page<unknown>, personas: PersonaType[]): Payload<'FindPeople'> => ({
    People: { Persona: personas.map((persona) => applyShape(persona, shape)) },
    TotalNumberOfPeopleInView: total,
    FirstMatchingRowIndex: 0,
    FirstLoadedRowIndex: Math.min(offset, total),
  });
  const target = ParentFolderId && folderTarget(ParentFolderId, 'ParentFolderId');
  if (target && folderNameIn(mailbox, target) === DIRECTORY) {
    const page = await directory.withSearchSource((source) => find([source], query, culture));
    return result(page, await visibleEntryPersonas(call, page.entries));
  }
  const folder = target && peopleFolderIn(mailbox, target);
  const page = await mailbox.withView(culture, (view) => find(peopleIn(view, folder), query, culture));
  const contacts = page.entries.map(({ contact }) => contact);
  return result(page, await visiblePersonas(call, contacts, shape.properties));
});
