/** The program of the child process. */
import { runJob } from "../child";
import { compact } from "./compact";
import { dtd } from "./dtd";
import { pattern } from "./pattern";
import { xml } from "./xml";
import { xpath } from "./xpath";

runJob({ xml, dtd, xpath, pattern, compact });
