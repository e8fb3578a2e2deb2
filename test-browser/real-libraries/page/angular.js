import 'zone.js';
import '@angular/compiler';
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { firstValueFrom, switchMap, timer } from 'rxjs';
import { appWith, PERIOD } from './named-polls.js';

export function angularAppWith(...features) {
  return async () => {
    const providers = [provideZoneChangeDetection(), provideHttpClient(...features)];
    const { injector } = await createApplication({ providers });
    const http = injector.get(HttpClient);
    const zone = injector.get(NgZone);
    const poll = (name) =>
      timer(0, PERIOD)
        .pipe(switchMap(() => http.get(`/api/${name}`)))
        .subscribe();
    return appWith({
      poll: (name) => zone.run(() => poll(name)),
      save: () => zone.run(() => firstValueFrom(http.post('/api/paused', {}))),
    })();
  };
}
