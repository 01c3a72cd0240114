import { HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { useEffect, useState } from "react";
import { apiKey } from "./client";
import type { NodeUpdate, TwinStatus } from "./types";

const retryMs = 2000;
const redrawMs = 150;

export type Updates = ReadonlyMap<string, NodeUpdate>;

export interface Live {
  connected: boolean;
  status: TwinStatus;
  updates: Updates;
}

/** Follows every node through the hub, and keeps trying for as long as the twin is away. */
export function useLive(initial: TwinStatus): Live {
  const [connected, setConnected] = useState(false);
  const [status, setStatus] = useState(initial);
  const [updates, setUpdates] = useState<Updates>(new Map());

  useEffect(() => {
    const hub = new HubConnectionBuilder().withUrl("/hubs/live", { accessTokenFactory: apiKey.read }).configureLogging(LogLevel.None).build();
    const latest = new Map<string, NodeUpdate>();
    let redraw: number | undefined;
    let retry: number | undefined;
    let ended = false;

    hub.on("status", setStatus);
    hub.on("nodes", (nodes: NodeUpdate[]) => {
      for (const node of nodes) latest.set(node.id, node);
      redraw ??= window.setTimeout(() => {
        redraw = undefined;
        setUpdates(new Map(latest));
      }, redrawMs);
    });

    const reconnect = (): void => {
      setConnected(false);
      window.clearTimeout(retry);
      if (!ended) retry = window.setTimeout(connect, retryMs);
    };
    const connect = (): void => {
      hub.start().then(() => hub.invoke("SubscribeAll")).then(() => setConnected(true), () => hub.stop().finally(reconnect));
    };
    hub.onclose(reconnect);
    connect();

    return () => {
      ended = true;
      window.clearTimeout(redraw);
      window.clearTimeout(retry);
      void hub.stop();
    };
  }, []);

  return { connected, status, updates };
}
