import { report } from "../../../report.js";

export const dynamic = "force-dynamic";

export async function GET() {
  return Response.json({ edgeRuntime: typeof EdgeRuntime, report: await report() });
}
