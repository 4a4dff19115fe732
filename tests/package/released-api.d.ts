/// <reference lib="esnext.disposable" />
interface DatagramAddress {
    address: string;
    port: number;
}

declare const dispose: typeof Symbol.dispose;
declare abstract class Resource {
    abstract free(): void;
    [dispose](): void;
}

type TimeInput = Asn1Time | Date | string | Uint8Array;
declare class Asn1Time {
    readonly type: "UTCTime" | "GeneralizedTime";
    readonly text: string;
    private constructor();
    static from(time: TimeInput): Asn1Time;
    static parse(text: string): Asn1Time;
    toDate(): Date;
    toDer(): Uint8Array;
    toString(): string;
    toJSON(): string;
    diff(other: TimeInput): {
        days: number;
        seconds: number;
    };
    compare(other: TimeInput): -1 | 0 | 1;
    add(amount: {
        days?: number | undefined;
        seconds?: number | undefined;
    }): Asn1Time;
    normalize(): Asn1Time;
    isRfc5280(): boolean;
}

declare class WasmBuffer extends Resource {
    #private;
    constructor(size: number);
    get size(): number;
    get bytes(): Uint8Array;
    free(): void;
}

interface FormatOptions {
    format?: "rfc822" | "iso8601" | undefined;
}
interface PrintOptions extends FormatOptions {
    cString?: boolean | undefined;
}
declare function printTime(time: TimeInput, out: Uint8Array | ArrayBuffer | WasmBuffer, options?: PrintOptions): number;
declare function formatTime(time: TimeInput, options?: FormatOptions): string;

declare function memoryUsage(): {
    heapBytes: number;
    usedBytes: number;
    liveHandles: number;
};

declare abstract class Bio extends Resource {
    #private;
    write(data: Uint8Array | string): number;
    puts(text: string): number;
    printTime(time: TimeInput, options?: FormatOptions): number;
    readInto(out: Uint8Array): number | null;
    read(max?: number): Uint8Array | null;
    gets(max?: number): string | null;
    flush(): void;
    reset(): void;
    get pending(): number;
    get writePending(): number;
    get eof(): boolean;
    get shouldRetry(): boolean;
    get shouldRead(): boolean;
    get shouldWrite(): boolean;
    get bytesRead(): number;
    get bytesWritten(): number;
    get methodName(): string;
    get methodType(): number;
    get next(): Bio | null;
    push(next: Bio): this;
    pop(options?: {
        flush?: boolean | undefined;
    }): Bio | null;
    free(): void;
}

interface BioCallbacks {
    read?: ((out: Uint8Array) => number | null) | undefined;
    write?: ((data: Uint8Array) => number | null) | undefined;
    flush?: (() => void) | undefined;
    reset?: (() => void) | undefined;
}
declare class CallbackBio extends Bio {
    constructor(callbacks: BioCallbacks);
}

type PairSize = number | readonly [number, number];
declare class PairBio extends Bio {
    private constructor();
    static create(options?: {
        bufferSize?: PairSize | undefined;
    }): [PairBio, PairBio];
    get bufferSize(): number;
    get writeGuarantee(): number;
    get readRequest(): number;
    resetReadRequest(): void;
    end(): void;
}

interface Datagram<Data = Uint8Array> {
    data: Data;
    local?: DatagramAddress | undefined;
    peer?: DatagramAddress | undefined;
}
interface DatagramOptions<Size = number> {
    bufferSize?: Size | undefined;
    noTruncate?: boolean | undefined;
}
declare class DatagramBio extends Bio {
    #private;
    constructor(options?: DatagramOptions);
    static pair(options?: DatagramOptions<PairSize>): [DatagramBio, DatagramBio];
    get mtu(): number;
    set mtu(size: number);
    get bufferSize(): number;
    get writeGuarantee(): number;
    send(datagrams: readonly Datagram<Uint8Array | string>[]): number;
    receive(max?: number): Datagram[];
}

declare class Base64Filter extends Bio {
    constructor(options?: {
        newlines?: boolean | undefined;
    });
}
declare class BufferFilter extends Bio {
    #private;
    constructor(options?: {
        bufferSize?: number | undefined;
    });
    get bufferedLines(): number;
    peek(max?: number): Uint8Array;
}
declare class LineBufferFilter extends Bio {
    constructor(options?: {
        bufferSize?: number | undefined;
    });
}
declare class ReadBufferFilter extends Bio {
    constructor();
    tell(): number;
    seek(position: number): void;
}
declare class PrefixFilter extends Bio {
    constructor(options?: {
        prefix?: string | undefined;
        indent?: number | undefined;
    });
}
declare class NullFilter extends Bio {
    constructor();
}

declare class FixedBio extends Bio {
    constructor(out: Uint8Array | ArrayBuffer | WasmBuffer);
    get length(): number;
}

declare function hexDump(data: Uint8Array | string, options?: {
    indent?: number | undefined;
}): string;

interface MemoryBioOptions {
    maxSize?: number | undefined;
    secure?: boolean | undefined;
    keepOnReset?: boolean | undefined;
}
declare class MemoryBio extends Bio {
    #private;
    constructor(options?: MemoryBioOptions);
    static from(data: Uint8Array | string | WasmBuffer): MemoryBio;
    static adopt(buffer: WasmBuffer, options?: Omit<MemoryBioOptions, "secure">): MemoryBio;
    detach(): WasmBuffer;
    peek(max?: number): Uint8Array;
    end(): void;
    setEofReturn(value: number): void;
    tell(): number;
    seek(position: number): void;
    read(max?: number): Uint8Array | null;
}

declare class NullBio extends Bio {
    constructor();
}

declare function setSecureHeapSize(size: number): void;

type ByteReadable = typeof globalThis extends {
    Blob: {
        prototype: {
            stream(): infer Stream;
        };
    };
} ? Stream : unknown;
type ByteWritable = typeof globalThis extends {
    WritableStream: {
        prototype: infer Stream;
    };
} ? Stream : unknown;
interface StreamOptions {
    autoFree?: boolean | undefined;
}
declare function toReadableStream(bio: Bio, options?: StreamOptions): ByteReadable;
declare function toWritableStream(bio: Bio, options?: StreamOptions): ByteWritable;
declare function toTransformStream(filters: Bio, options?: {
    direction?: "write" | "read" | undefined;
}): {
    readable: ByteReadable;
    writable: ByteWritable;
};

declare const OPENSSL_VERSION: string;

type BioErrorCode = "BAD_BASE64" | "BAD_CERTIFICATE" | "BAD_CHAIN" | "BAD_TEXT" | "BAD_TIME" | "BROKEN_PIPE" | "BUFFER_TOO_SMALL" | "DETACHED" | "FREED" | "INIT_FAILED" | "INPUT_TOO_LARGE" | "INVALID_ARGUMENT" | "IN_USE" | "NO_CERTIFICATE" | "OPENSSL_ERROR" | "OUT_OF_MEMORY" | "READ_ONLY" | "UNSUPPORTED" | "WOULD_BLOCK";
declare class BioError extends Error {
    readonly code: BioErrorCode;
    required?: number;
    written?: number;
    position?: number;
    openssl?: {
        library: number;
        reason: number;
    };
}

interface WasmResponse {
    readonly ok: boolean;
    readonly status: number;
    arrayBuffer(): Promise<ArrayBuffer>;
}
type WasmSource = object | ArrayBuffer | ArrayBufferView | WasmResponse | PromiseLike<WasmResponse>;
declare function init(source?: WasmSource): Promise<void>;

interface Certificate {
    subject: string;
    issuer: string;
    serialNumber: string;
    notBefore: Asn1Time;
    notAfter: Asn1Time;
}
interface Crl {
    issuer: string;
    thisUpdate: Asn1Time;
    nextUpdate: Asn1Time | null;
}
declare function readCertificates(input: string | Uint8Array | ArrayBuffer): Certificate[];
declare function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[];

export { Asn1Time, Base64Filter, Bio, BioError, BufferFilter, CallbackBio, DatagramBio, FixedBio, LineBufferFilter, MemoryBio, NullBio, NullFilter, OPENSSL_VERSION, PairBio, PrefixFilter, ReadBufferFilter, WasmBuffer, formatTime, hexDump, init, memoryUsage, printTime, readCertificates, readCrls, setSecureHeapSize, toReadableStream, toTransformStream, toWritableStream };
export type { BioCallbacks, BioErrorCode, Certificate, Crl, Datagram, DatagramAddress, DatagramOptions, FormatOptions, MemoryBioOptions, PrintOptions, StreamOptions, TimeInput };
