// Generated from the Rust types by `npm run types`. Do not edit.

export type Action = { label: string,
/** The scenario line that does it. */
step: string, };

/** A node of the network, and a lane of the diagram. */
export type Actor = { id: string, kind: ActorKind,
/** The exchange that serves a user or a private exchange. */
at?: string, number?: string, };

export type ActorKind = "exchange" | "user" | "pbx" | "database";

/** The kind of signalling that a message belongs to. */
export type Carrier = "isup" | "tcap" | "access";

/** The protocol layer at which a frame starts. */
export type Layer = "mtp2" | "mtp3" | "m3ua" | "isup" | "isup-body" | "sccp" | "tcap" | "lapd" | "q931" | "ber";

export type NodeState = { id: string, kind: ActorKind,
/** For a user: `idle`, `calling`, `ringing`, `talking`, `held`, `busy`, `recall` or `unplugged`. */
status?: string,
/** What a user's phone shows. */
display?: string,
/** Queues, requests, channels and the like. */
sections: Array<Section>, timers: Array<RunningTimer>,
/** The steps that are possible now. */
actions: Array<Action>, };

/** A fault in a message, and the octets that it concerns. */
export type Problem = {
/** How bad it is. */
severity: Severity,
/** What is wrong, and what was expected. */
text: string,
/** The first octet, counted from the start of the frame. */
offset: number,
/** How many octets; 0 where something is missing. */
length: number, };

/** One way to read a frame. */
export type Reading = {
/** Where the bytes start. */
layer: Layer,
/** Their dialect. */
variant: Variant, };

export type RunningTimer = { name: string,
/** Milliseconds until it expires. */
left: number, };

/**
 * Something wrong with a scenario. Lines and columns count from 1; columns and lengths are in
 * UTF-16 units, as editors count them.
 */
export type ScenarioProblem = { severity: Severity, text: string, line: number, column: number, length: number, };

export type Section = { title: string, rows: Array<string>, };

/** How bad a problem is. */
export type Severity = "error" | "warning";

/** Every node's state at one moment. */
export type State = { t: number, nodes: Array<NodeState>, };

export type TimerAction = "start" | "stop" | "expire";

/** Everything that happened in a run. */
export type Trace = {
/** Empty when the scenario has no `title` line. */
title: string,
/** In left-to-right lane order. */
actors: Array<Actor>, events: Array<TraceEvent>, problems: Array<ScenarioProblem>,
/** When the run ended, in virtual milliseconds. */
end: number, };

export type TraceEvent = { "kind": "message" } & TraceMessage | { "kind": "timer" } & TraceTimer | { "kind": "note" } & TraceNote;

export type TraceMessage = {
/** When it is sent. */
t: number,
/** When it arrives, or would have. */
arrives: number, from: string, to: string, layer: Layer, protocol: Carrier, name: string,
/** What matters in it, in a few words. */
detail?: string, hex: string, ref: string, why: string,
/** The line of the step that led to it. */
line?: number,
/** True when it was dropped or returned on the way. */
lost?: boolean, };

/** A decision of a node, or what a user does or sees. */
export type TraceNote = { t: number, at: string, text: string, ref?: string, line?: number, };

export type TraceTimer = { t: number, at: string, name: string, action: TimerAction,
/** Pairs a start with its stop or expiry. */
id: number,
/** On a start. */
duration?: number, ref?: string,
/** What the timer is for. */
why?: string,
/** True for the guard timers of the basic call, which diagrams hide unless they expire. */
routine?: boolean, };

/** The regional dialect. No frame announces it. */
export type Variant = "itu" | "ansi" | "japan";
