import { divesIn, downloadInto, viewState, type DiveEvent, type Transport, type ViewState } from 'divestream';
import { demoDevice, virtualLink } from 'divestream/testing';
import { indexedDbLogbook, requestTransport } from 'divestream/web';
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { filter, throwError, toArray } from 'rxjs';

const logbook = indexedDbLogbook('my-dives');
const { model, emulator } = demoDevice();

function Page() {
  const [transport, setTransport] = useState<Transport>();
  const [view, setView] = useState<ViewState>();
  const [dives, setDives] = useState<DiveEvent[]>([]);

  // Leaving the page unsubscribes, which says goodbye to the device and frees it.
  useEffect(() => {
    const downloading = transport && downloadInto(logbook, model, transport).pipe(viewState()).subscribe(setView);
    return () => downloading?.unsubscribe();
  }, [transport]);

  useEffect(() => {
    const reading = divesIn(logbook)
      .pipe(
        filter((event) => event.type === 'dive'),
        toArray(),
      )
      .subscribe(setDives);
    return () => reading.unsubscribe();
  }, [view?.phase]);

  // A failure to choose a device shows where a failure of the download does.
  const choose = () =>
    void requestTransport(model, 'ble').then(setTransport, (error: Error) => setTransport(throwError(() => error)));

  return (
    <>
      <button onClick={choose}>Download from a {model.product}</button>
      <button onClick={() => setTransport(virtualLink(emulator))}>Try the emulator</button>
      {view && <progress value={view.fraction} />}
      {view?.phase === 'done' && <p role="status">{view.dives.length} new dives</p>}
      {view?.error && <p role="alert">{view.error.message}</p>}
      <ol>
        {dives.map(({ record, dive }) => (
          <li key={record.key}>{dive?.maxDepth?.toFixed(1)} m</li>
        ))}
      </ol>
    </>
  );
}

createRoot(document.querySelector('main')!).render(<Page />);
