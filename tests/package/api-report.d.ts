/// <reference lib="esnext.disposable" />
interface DatagramAddress {
    address: string;
    port: number;
}

type Bytes = ReturnType<Uint8Array["slice"]>;

interface PemOptions {
    header?: string | undefined;
}
declare function formatPem(label: string, data: Uint8Array | ArrayBuffer, options?: PemOptions): string;

type TimeInput = Asn1Time | Date | string | Uint8Array | {
    type: "UTCTime" | "GeneralizedTime";
    text: string;
};
declare class Asn1Time {
    readonly type: "UTCTime" | "GeneralizedTime";
    readonly text: string;
    private constructor();
    static from(time: TimeInput): Asn1Time;
    static parse(text: string): Asn1Time;
    toDate(): Date;
    toDer(): Bytes;
    toString(): string;
    [Symbol.toPrimitive](hint: string): number | string;
    toJSON(): string;
    diff(other: TimeInput): {
        days: number;
        seconds: number;
    };
    compare(other: TimeInput): -1 | 0 | 1;
    add(amount: {
        days?: number | undefined;
        hours?: number | undefined;
        minutes?: number | undefined;
        seconds?: number | undefined;
    }): Asn1Time;
    normalize(): Asn1Time;
    isRfc5280(): boolean;
}

declare abstract class BufferInWasm {
    protected readonly isBuffer: true;
}

interface FormatOptions {
    format?: "rfc822" | "iso8601" | undefined;
}
interface PrintOptions extends FormatOptions {
    cString?: boolean | undefined;
}
declare function printTime(time: TimeInput, out: Uint8Array | ArrayBuffer, options?: PrintOptions): number;
declare function printTime(time: TimeInput, out: Uint8Array | ArrayBuffer | BufferInWasm, options?: PrintOptions): number;
declare function formatTime(time: TimeInput, options?: FormatOptions): string;

type BioErrorCode = "BAD_BASE64" | "BAD_CERTIFICATE" | "BAD_CHAIN" | "BAD_KEY" | "BAD_PASSWORD" | "BAD_PEM" | "BAD_TEXT" | "BAD_TIME" | "BROKEN_PIPE" | "BUFFER_TOO_SMALL" | "DETACHED" | "FREED" | "INIT_FAILED" | "INPUT_TOO_LARGE" | "INVALID_ARGUMENT" | "IN_USE" | "NO_CERTIFICATE" | "OPENSSL_ERROR" | "OUT_OF_MEMORY" | "READ_ONLY" | "UNSUPPORTED" | "WOULD_BLOCK";
declare class BioError extends Error {
    readonly code: BioErrorCode;
    required?: number;
    written?: number;
    position?: number;
    reason?: "damaged" | "placeholder" | "locked" | "archive" | "too deep" | "something else" | "unknown";
    openssl?: {
        library: number;
        reason: number;
    };
    toJSON(): object;
}

interface PemBlock {
    label: string;
    header: string;
    data: Bytes;
}

declare const dispose: typeof Symbol.dispose;

declare abstract class Bio {
    #private;
    write(data: Uint8Array | string): number;
    puts(text: string): number;
    printTime(time: TimeInput, options?: FormatOptions): number;
    writePem(label: string, data: Uint8Array | ArrayBuffer, options?: PemOptions): number;
    readInto(out: Uint8Array): number | null;
    read(max?: number): Bytes | null;
    getsInto(out: Uint8Array): number | null;
    gets(max?: number): string | null;
    readLine(max?: number): string | null;
    readPem(): PemBlock | null;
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
    [dispose](): void;
}

interface BioCallbacks {
    read?: ((out: Bytes) => number | null) | undefined;
    write?: ((data: Bytes) => number | null) | undefined;
    flush?: (() => void) | undefined;
    reset?: (() => void) | undefined;
}
declare class CallbackBio extends Bio {
    constructor(callbacks: BioCallbacks);
}

declare abstract class Filter extends Bio {
    tell(): number;
    seek(position: number): void;
}
declare class Base64Filter extends Filter {
    constructor(options?: {
        newlines?: boolean | undefined;
    });
}
declare class BufferFilter extends Filter {
    #private;
    constructor(options?: {
        bufferSize?: number | undefined;
    });
    get bufferedLines(): number;
    peek(max?: number): Bytes;
}
declare class LineBufferFilter extends Filter {
    constructor(options?: {
        bufferSize?: number | undefined;
    });
}
declare class ReadBufferFilter extends Filter {
    constructor();
}
declare class PrefixFilter extends Filter {
    #private;
    constructor(options?: {
        prefix?: string | undefined;
        indent?: number | undefined;
    });
    get prefix(): string;
    set prefix(prefix: string);
    get indent(): number;
    set indent(indent: number);
}
declare class NullFilter extends Filter {
    constructor();
}

interface Next {
    write(data: Uint8Array | string): number;
    readInto(out: Uint8Array): number | null;
}
interface FilterCallbacks {
    write?: ((data: Bytes, next: Next) => number | null) | undefined;
    read?: ((out: Bytes, next: Next) => number | null) | undefined;
    flush?: ((next: Next) => void) | undefined;
    reset?: (() => void) | undefined;
}
declare class CallbackFilter extends Filter {
    constructor(callbacks: FilterCallbacks);
}

type PairSize = number | readonly [number, number];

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
    receive(max?: number): Datagram<Bytes>[];
}

declare class WasmBuffer extends BufferInWasm {
    #private;
    constructor(size: number);
    get size(): number;
    get bytes(): Bytes;
    free(): void;
    [dispose](): void;
}

declare class FixedBio extends Bio {
    constructor(out: Uint8Array | ArrayBuffer | WasmBuffer);
    get length(): number;
}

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
    peek(max?: number): Bytes;
    end(): void;
    setEofReturn(value: number): void;
    tell(): number;
    seek(position: number): void;
    read(max?: number): Bytes | null;
}

declare class NullBio extends Bio {
    constructor();
}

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

type OrUnknown<Stream> = 0 extends 1 & Stream ? unknown : Stream;
type ByteReadable = OrUnknown<ReadableStream<Bytes>>;
type ByteWritable = OrUnknown<WritableStream>;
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

declare function hexDump(data: Uint8Array | string, options?: {
    indent?: number | undefined;
}): string;

declare function setSecureHeapSize(size: number): void;

interface Certificate {
    subject: string;
    issuer: string;
    serialNumber: string;
    notBefore: Asn1Time;
    notAfter: Asn1Time;
    commonName: string | null;
    altNames: string[];
    der?: Bytes;
}
interface Crl {
    issuer: string;
    thisUpdate: Asn1Time;
    nextUpdate: Asn1Time | null;
}

interface SearchOptions {
    pkcs12?: ((store: Bytes) => readonly Uint8Array[]) | undefined;
}

declare function readCertificates(input: string | Uint8Array | ArrayBuffer, options?: SearchOptions & {
    der?: false | undefined;
}): Certificate[];
declare function readCertificates(input: string | Uint8Array | ArrayBuffer, options: SearchOptions & {
    der: true;
}): (Certificate & {
    der: Bytes;
})[];
declare function readCertificates(input: string | Uint8Array | ArrayBuffer, options?: (SearchOptions & {
    der?: boolean | undefined;
}) | number): Certificate[];
declare function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[];

interface FoundTime {
    kind: "certificate" | "crl" | "ocsp" | "timestamp" | "cms" | "der";
    field: string;
    time: Asn1Time;
}
declare function readTimes(input: string | Uint8Array | ArrayBuffer, options?: SearchOptions): FoundTime[];
declare function readTimes(input: string | Uint8Array | ArrayBuffer, options?: SearchOptions | number): FoundTime[];

type Finding<Found extends Certificate = Certificate> = {
    line: number | null;
    offset: number;
    bytes?: Bytes;
} & ({
    kind: "certificate";
    certificate: Found;
} | {
    kind: "crl";
    crl: Crl;
} | {
    kind: "problem";
    error: BioError;
});
type FindingWithTimes<Found extends Certificate = Certificate> = Extract<Finding, {
    kind: "problem";
}> | ((Exclude<Finding<Found>, {
    kind: "problem";
}> | (Pick<Finding, "line" | "offset" | "bytes"> & {
    kind: "other";
    statuses?: ("good" | "revoked" | "unknown")[];
})) & {
    times: FoundTime[];
});
type ScanOptions = SearchOptions & {
    bytes?: boolean | undefined;
};
declare function scan(input: string | Uint8Array | ArrayBuffer, options?: ScanOptions & {
    der?: false | undefined;
    times?: false | undefined;
}): Finding[];
declare function scan(input: string | Uint8Array | ArrayBuffer, options: ScanOptions & {
    der: true;
    times?: false | undefined;
}): Finding<Certificate & {
    der: Bytes;
}>[];
declare function scan(input: string | Uint8Array | ArrayBuffer, options: ScanOptions & {
    der: true;
    times: true;
}): FindingWithTimes<Certificate & {
    der: Bytes;
}>[];
declare function scan(input: string | Uint8Array | ArrayBuffer, options: ScanOptions & {
    der?: boolean | undefined;
    times: true;
}): FindingWithTimes[];
declare function scan(input: string | Uint8Array | ArrayBuffer, options: ScanOptions & {
    der?: boolean | undefined;
    times: boolean;
}): (Finding | FindingWithTimes)[];
declare function scan(input: string | Uint8Array | ArrayBuffer, options?: (ScanOptions & {
    der?: boolean | undefined;
}) | number): Finding[];

declare const OPENSSL_VERSION: string;

interface WasmResponse {
    readonly ok: boolean;
    readonly status: number;
    arrayBuffer(): Promise<ArrayBuffer>;
}
type WasmSource = object | ArrayBuffer | ArrayBufferView | WasmResponse | PromiseLike<WasmResponse>;
declare function init(source?: WasmSource): Promise<void>;

declare function memoryUsage(): {
    heapBytes: number;
    usedBytes: number;
    liveHandles: number;
};

declare function parseCertificate(input: string | Uint8Array | ArrayBuffer, options?: {
    der?: false | undefined;
}): Certificate;
declare function parseCertificate(input: string | Uint8Array | ArrayBuffer, options: {
    der: true;
}): Certificate & {
    der: Bytes;
};
declare function parseCertificate(input: string | Uint8Array | ArrayBuffer, options?: {
    der?: boolean | undefined;
} | number): Certificate;

export { Asn1Time, Base64Filter, Bio, BioError, BufferFilter, CallbackBio, CallbackFilter, DatagramBio, FixedBio, LineBufferFilter, MemoryBio, NullBio, NullFilter, OPENSSL_VERSION, PairBio, PrefixFilter, ReadBufferFilter, WasmBuffer, formatPem, formatTime, hexDump, init, memoryUsage, parseCertificate, printTime, readCertificates, readCrls, readTimes, scan, setSecureHeapSize, toReadableStream, toTransformStream, toWritableStream };
export type { BioCallbacks, BioErrorCode, Certificate, Crl, Datagram, DatagramAddress, DatagramOptions, FilterCallbacks, Finding, FindingWithTimes, FormatOptions, FoundTime, MemoryBioOptions, Next, PemBlock, PemOptions, PrintOptions, SearchOptions, StreamOptions, TimeInput };
