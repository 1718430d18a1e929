import { readDocument, type XmlDocument } from "../../../syntax/document";
import { LoadError, type Loader, type Resource, type ResourceRequest } from "../../../syntax/loader";

/** Loads and parses each file of a schema once, however many files refer to it. */
export class SchemaFiles {
  private readonly documents = new Map<string, XmlDocument>();
  private readonly answers = new Map<string, XmlDocument | LoadError>();

  constructor(private readonly loader: Loader) {}

  parse(resource: Resource): XmlDocument {
    let document = this.documents.get(resource.uri);
    // With no loader, the external subset stays unread: that of a schema file is only the DTD for schemas.
    if (!document)
      this.documents.set(resource.uri, (document = readDocument(resource, { limits: this.loader.limits })));
    return document;
  }

  load(request: ResourceRequest): XmlDocument | LoadError {
    const folder = request.base?.slice(0, request.base.lastIndexOf("/") + 1);
    const key = JSON.stringify([request.location ? folder : request.base, request.location, request.namespace]);
    let answer = this.answers.get(key);
    if (!answer) this.answers.set(key, (answer = this.fetch(request)));
    return answer;
  }

  private fetch(request: ResourceRequest): XmlDocument | LoadError {
    try {
      return this.parse(this.loader.load(request));
    } catch (error) {
      if (error instanceof LoadError) return error;
      throw error;
    }
  }
}
