import { firstValueFrom, repeat } from 'rxjs';
import { ajax } from 'rxjs/ajax';
import { appWith, PERIOD } from '../../page/named-polls.js';

// The Angular apps have RxJS's other kind of poll, with `timer` and `switchMap`.
export default appWith({
  poll: (name) =>
    ajax
      .getJSON(`/api/${name}`)
      .pipe(repeat({ delay: PERIOD }))
      .subscribe(),
  save: () => firstValueFrom(ajax.post('/api/paused', {})),
});
