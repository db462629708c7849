openapi: 3.1.0
info:
  title: Etalon
  version: '1'
  description: Runs a calibration lab. Measured values are decimal text, and keep
    the digits that were sent.
paths:
  /api/v1/attachments/:
    get:
      operationId: attachments_list
      description: Photos and scans on instruments and sessions. A customer sees only
        those marked for them.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: instrument
        schema:
          type: integer
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: session
        schema:
          type: integer
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAttachmentList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: attachments_create
      description: Attach a file of at most 20 MB.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - attachments
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewAttachmentRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/attachments/{id}/:
    get:
      operationId: attachments_retrieve
      description: Photos and scans on instruments and sessions. A customer sees only
        those marked for them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: attachments_partial_update
      description: Photos and scans on instruments and sessions. A customer sees only
        those marked for them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - attachments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAttachmentChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: attachments_destroy
      description: It is no longer listed or served. The file stays in the database,
        and the trail names it.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/attachments/{id}/file/:
    get:
      operationId: attachments_file_retrieve
      description: Photos and scans on instruments and sessions. A customer sees only
        those marked for them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/audit-events/:
    get:
      operationId: audit_events_list
      description: Who did what to which record, and why. For the lab's staff; nobody
        can change it.
      parameters:
      - in: query
        name: action
        schema:
          type: string
      - in: query
        name: actor
        schema:
          type: string
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: record_id
        schema:
          type: integer
      - in: query
        name: record_type
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: since
        schema:
          type: string
          format: date-time
      tags:
      - audit-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAuditEventList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/audit-events/{id}/:
    get:
      operationId: audit_events_retrieve
      description: Who did what to which record, and why. For the lab's staff; nobody
        can change it.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - audit-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditEvent'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/audit-events/check/:
    get:
      operationId: audit_events_check_retrieve
      description: What `etalon audit` does. A fault is a 200 with `faults`.
      parameters:
      - in: query
        name: head
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: One that the trail must still hold.
      tags:
      - audit-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrailCheck'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/audit-events/head/:
    get:
      operationId: audit_events_head_retrieve
      description: The end of the hash chain.
      tags:
      - audit-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrailHead'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/:
    get:
      operationId: certificate_settings_retrieve
      description: Numbers, paper, decimal mark, pictures, fonts and the signing key.
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: certificate_settings_partial_update
      description: Certificates that were issued before stay as they are.
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCertificateSettingsRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/accreditation-symbol/:
    put:
      operationId: certificate_settings_accreditation_symbol_update
      description: A PNG or JPEG picture.
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: certificate_settings_accreditation_symbol_destroy
      description: Print no such picture.
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/fonts/:
    post:
      operationId: certificate_settings_fonts_create
      description: A TrueType or OpenType font, for the characters that Etalon's own
        fonts lack.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/fonts/{sha256}/:
    delete:
      operationId: certificate_settings_fonts_destroy
      description: Stop using a font.
      parameters:
      - in: path
        name: sha256
        schema:
          type: string
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/key/:
    put:
      operationId: certificate_settings_key_update
      description: Sign from now on with the RSA key in a PKCS#12 file.
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/KeyFileRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/key/generate/:
    post:
      operationId: certificate_settings_key_generate_create
      description: Sign from now on with a new self-signed key.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/logo/:
    put:
      operationId: certificate_settings_logo_update
      description: A PNG or JPEG picture.
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: certificate_settings_logo_destroy
      description: Print no such picture.
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificate-settings/second-symbol/:
    put:
      operationId: certificate_settings_second_symbol_update
      description: A PNG or JPEG picture.
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: certificate_settings_second_symbol_destroy
      description: Print no such picture.
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificateSettings'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/:
    get:
      operationId: certificates_list
      description: What approval issued. A customer sees only those that were issued
        to them.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - in: query
        name: customer
        schema:
          type: integer
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: ids
        schema:
          type: array
          items:
            type: integer
        description: Multiple values may be separated by commas.
        explode: false
        style: form
      - in: query
        name: instrument
        schema:
          type: integer
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 0720f12d96e31076
          enum:
          - calibration
          - rejection
          - verification
        description: |-
          * `calibration` - Calibration certificate
          * `verification` - Verification certificate
          * `rejection` - Notice of rejection
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: number
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: session
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
      - in: query
        name: status
        schema:
          type: string
          enum:
          - issued
          - superseded
          - withdrawn
        description: |-
          * `issued` - Issued
          * `superseded` - Superseded
          * `withdrawn` - Withdrawn
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCertificateList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/:
    get:
      operationId: certificates_retrieve
      description: What approval issued. A customer sees only those that were issued
        to them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/amend/:
    post:
      operationId: certificates_amend_create
      description: Open a session that is a copy of this one's. Its approval issues
        the replacement and supersedes this.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AmendRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/chain/:
    get:
      operationId: certificates_chain_retrieve
      description: The standards and certificates that lead from the SI to these results,
        as they were at its issue.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/correct/:
    post:
      operationId: certificates_correct_create
      description: Turn an indication into a value ± U. Outside the calibrated range
        the answer is 422. Nothing is stored.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IndicationRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Corrected'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/csv/:
    get:
      operationId: certificates_csv_retrieve
      description: The printed figures, one row a point.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/dcc/:
    get:
      operationId: certificates_dcc_retrieve
      description: The digital calibration certificate (DCC 3.3.0) that is inside
        the PDF, and is ready when that is.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/xml:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/label/:
    get:
      operationId: certificates_label_retrieve
      description: For a label printer, 62 × 29 mm. For the lab's staff.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/pdf/:
    get:
      operationId: certificates_pdf_retrieve
      description: While a worker is still making it, the answer is 409 with Retry-After.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/results/:
    get:
      operationId: certificates_results_retrieve
      description: The figures that the certificate prints, digit for digit.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PrintedResults'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/retry/:
    post:
      operationId: certificates_retry_create
      description: Queue the PDF again, after it has failed.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/use-as-standard/:
    post:
      operationId: certificates_use_as_standard_create
      description: Make an instrument of the lab's own a standard, with this as its
        certificate.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UseAsStandardRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/{id}/withdraw/:
    post:
      operationId: certificates_withdraw_create
      description: For good. For a QA manager.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/labels/:
    get:
      operationId: certificates_labels_retrieve
      description: Sheets of labels for the certificates in force that the filters
        find. For the lab's staff.
      parameters:
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - in: query
        name: customer
        schema:
          type: integer
      - in: query
        name: ids
        schema:
          type: array
          items:
            type: integer
        description: Multiple values may be separated by commas.
        explode: false
        style: form
      - in: query
        name: instrument
        schema:
          type: integer
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 0720f12d96e31076
          enum:
          - calibration
          - rejection
          - verification
        description: |-
          * `calibration` - Calibration certificate
          * `verification` - Verification certificate
          * `rejection` - Notice of rejection
      - in: query
        name: number
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: session
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
      - in: query
        name: skip
        schema:
          type: integer
          default: 0
        description: Places to leave empty at the start of the first sheet.
      - in: query
        name: status
        schema:
          type: string
          enum:
          - issued
          - superseded
          - withdrawn
        description: |-
          * `issued` - Issued
          * `superseded` - Superseded
          * `withdrawn` - Withdrawn
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/certificates/zip/:
    get:
      operationId: certificates_zip_retrieve
      description: The PDF, DCC and CSV of the certificates that the filters find,
        at most 500.
      parameters:
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - in: query
        name: customer
        schema:
          type: integer
      - in: query
        name: ids
        schema:
          type: array
          items:
            type: integer
        description: Multiple values may be separated by commas.
        explode: false
        style: form
      - in: query
        name: instrument
        schema:
          type: integer
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 0720f12d96e31076
          enum:
          - calibration
          - rejection
          - verification
        description: |-
          * `calibration` - Calibration certificate
          * `verification` - Verification certificate
          * `rejection` - Notice of rejection
      - in: query
        name: number
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: session
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
      - in: query
        name: status
        schema:
          type: string
          enum:
          - issued
          - superseded
          - withdrawn
        description: |-
          * `issued` - Issued
          * `superseded` - Superseded
          * `withdrawn` - Withdrawn
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/check-plans/:
    get:
      operationId: check_plans_list
      description: 'Intermediate checks of standards: what is measured, and its limits.'
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: standard
        schema:
          type: integer
      tags:
      - check-plans
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCheckPlanList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: check_plans_create
      description: 'Intermediate checks of standards: what is measured, and its limits.'
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - check-plans
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckPlanRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckPlan'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/check-plans/{id}/:
    get:
      operationId: check_plans_retrieve
      description: 'Intermediate checks of standards: what is measured, and its limits.'
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - check-plans
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckPlan'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: check_plans_partial_update
      description: 'Intermediate checks of standards: what is measured, and its limits.'
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - check-plans
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCheckPlanRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckPlan'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/checks/:
    get:
      operationId: checks_list
      description: The results of intermediate checks. They never change.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: plan
        schema:
          type: integer
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - checks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCheckResultList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: checks_create
      description: A result beyond the limit quarantines the standard. If-Match takes
        the ETag of the plan.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckResultRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckResult'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/checks/{id}/:
    get:
      operationId: checks_retrieve
      description: The results of intermediate checks. They never change.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - checks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckResult'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/:
    get:
      operationId: comparisons_list
      description: Link-ups of force calibration machines, and interlaboratory comparisons.
        A draft may be incomplete.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: c07c5e5211f555a9
          enum:
          - force_machine
          - interlaboratory
        description: |-
          * `force_machine` - Link-up of a force machine
          * `interlaboratory` - Interlaboratory comparison
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: machine_type
        schema:
          type: string
          x-spec-enum-id: 08f36cc39a1362a8
          title: Type of machine
          enum:
          - amplified
          - deadweight
          - reference_transducer
        description: |-
          * `deadweight` - Deadweight
          * `amplified` - Lever or hydraulic amplification
          * `reference_transducer` - Reference transducer
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: e2c3b56b75e4f80d
          enum:
          - approved
          - cancelled
          - draft
          - submitted
        description: |-
          * `draft` - Draft
          * `submitted` - Submitted
          * `approved` - Approved
          * `cancelled` - Cancelled
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedComparisonList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: comparisons_create
      description: Link-ups of force calibration machines, and interlaboratory comparisons.
        A draft may be incomplete.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/:
    get:
      operationId: comparisons_retrieve
      description: Link-ups of force calibration machines, and interlaboratory comparisons.
        A draft may be incomplete.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: comparisons_partial_update
      description: Change a draft. Once it has been submitted and returned, changing
        a figure needs a `reason`.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedComparisonRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/adopt/:
    post:
      operationId: comparisons_adopt_create
      description: Add a scope line, if this approved comparison supports it at every
        step. `results` proposes some.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AdoptionRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScopeLine'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/approve/:
    post:
      operationId: comparisons_approve_create
      description: Approve the version that you saw. The report takes its number,
        and a worker makes its PDF.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/cancel/:
    post:
      operationId: comparisons_cancel_create
      description: End it for good. It stays on record.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonReasonRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/pdf/:
    get:
      operationId: comparisons_pdf_retrieve
      description: The signed report. The answer is 409 until it is ready.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/preview/:
    get:
      operationId: comparisons_preview_retrieve
      description: The report that approval would issue, marked as a draft.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/render/:
    post:
      operationId: comparisons_render_create
      description: Queue the PDF again after it has failed.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/results/:
    get:
      operationId: comparisons_results_retrieve
      description: The figures that the page and the report show, as far as the data
        allow.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ComparisonResult'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/return/:
    post:
      operationId: comparisons_return_create
      description: Make it a draft again.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonReturnRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/submit/:
    post:
      operationId: comparisons_submit_create
      description: Hand a complete draft in for review.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/comparisons/{id}/withdraw/:
    post:
      operationId: comparisons_withdraw_create
      description: Withdraw the report for good. The comparison stays approved, and
        its `report` has the status.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonReasonRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/budget/:
    post:
      operationId: compute_budget
      description: The same request and answer as `etalon compute budget`. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BudgetRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BudgetAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/conformity/:
    post:
      operationId: compute_conformity
      description: The same request and answer as `etalon compute conformity`. No
        record is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConformityRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConformityAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/curve/:
    post:
      operationId: compute_curve
      description: The same request and answer as `etalon compute curve`. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurveRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CurveAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/force_machine/:
    post:
      operationId: compute_force_machine
      description: The same request and answer as `etalon compute force_machine`.
        No record is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForceMachineRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForceMachineAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/range/:
    post:
      operationId: compute_range
      description: The same request and answer as `etalon compute range`. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RangeAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/rounding/:
    post:
      operationId: compute_rounding
      description: The same request and answer as `etalon compute rounding`. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RoundingRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RoundingAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/compute/usage/:
    post:
      operationId: compute_usage
      description: The same request and answer as `etalon compute usage`. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - compute
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UsageRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UsageAnswer'
          description: The answer.
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/customers/:
    get:
      operationId: customers_list
      description: Those whose instruments the lab calibrates, each with the decision
        rule that was agreed, if any.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: name
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - customers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCustomerList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: customers_create
      description: Those whose instruments the lab calibrates, each with the decision
        rule that was agreed, if any.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CustomerRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/customers/{id}/:
    get:
      operationId: customers_retrieve
      description: Those whose instruments the lab calibrates, each with the decision
        rule that was agreed, if any.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - customers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: customers_partial_update
      description: Those whose instruments the lab calibrates, each with the decision
        rule that was agreed, if any.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCustomerRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: customers_destroy
      description: Remove a record that nothing refers to. Otherwise the answer is
        409, and says what does.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
          default: ''
          maxLength: 2000
        description: Kept in the audit trail.
      tags:
      - customers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/customers/{id}/merge/:
    get:
      operationId: customers_merge_retrieve
      description: What merging this record into another would do. For QA managers.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: into
        schema:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        description: The id of the record that is kept.
        required: true
      tags:
      - customers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MergePreview'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: customers_merge_create
      description: Merge it, for good. If-Match is the ETag of the preview. The answer
        is the record that is kept.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MergeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/customers/{id}/reminders/:
    get:
      operationId: customers_reminders_retrieve
      description: Whether the customer gets the digest of what falls due.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - customers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reminders'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: customers_reminders_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RemindersRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reminders'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/due/:
    get:
      operationId: due_list
      description: Instruments in service with their due dates. `within_days` keeps
        the overdue and those due by then.
      parameters:
      - in: query
        name: within_days
        schema:
          type: integer
          maximum: 36600
          minimum: 0
      tags:
      - due
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DuePage'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/due-policy/:
    get:
      operationId: due_policy_retrieve
      description: The lab's policy on due dates and reminders.
      tags:
      - due-policy
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DuePolicy'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: due_policy_partial_update
      tags:
      - due-policy
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedDuePolicyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DuePolicy'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/effects/:
    get:
      operationId: effects_list
      description: An affected certificate's results, as issued and as recomputed
        with the corrected values.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: certificate
        schema:
          type: integer
      - in: query
        name: incident
        schema:
          type: integer
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: outcome
        schema:
          type: string
          x-spec-enum-id: 3da87d28ff95d154
          enum:
          - flips
          - moves
          - unknown
          - widens
          - within
        description: |-
          * `flips` - A verdict changes
          * `moves` - Moves by more than U
          * `widens` - U was too small
          * `unknown` - Cannot be recomputed
          * `within` - Stays within U
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - effects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEffectList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/effects/{id}/:
    get:
      operationId: effects_retrieve
      description: An affected certificate's results, as issued and as recomputed
        with the corrected values.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - effects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Effect'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/imports/:
    get:
      operationId: imports_list
      description: Spreadsheets of customers, instrument types, instruments or standards.
        Poll one while it has `work`.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 9d65b562cf82cd44
          enum:
          - customers
          - instrument-types
          - instruments
          - standards
        description: |-
          * `customers` - Customers
          * `instrument-types` - Instrument types
          * `instruments` - Instruments
          * `standards` - Standards
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: a43fb1a743695cb0
          enum:
          - checking
          - discarded
          - done
          - importing
          - question
          - ready
          - refused
        description: |-
          * `checking` - Being checked
          * `question` - Needs an answer
          * `refused` - Has errors
          * `ready` - Ready to import
          * `importing` - Being imported
          * `done` - Imported
          * `discarded` - Discarded
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedImportList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: imports_create
      description: Upload a file. A worker makes its dry run, which changes nothing.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - imports
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewImportRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/imports/{id}/:
    get:
      operationId: imports_retrieve
      description: Spreadsheets of customers, instrument types, instruments or standards.
        Poll one while it has `work`.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: imports_partial_update
      description: Answer its question or match other columns, and repeat the dry
        run.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedImportChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: imports_destroy
      description: Discard it. It is then listed only with `state=discarded`. What
        it imported stays.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/imports/{id}/file/:
    get:
      operationId: imports_file_retrieve
      description: The file as it was uploaded.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/imports/{id}/run/:
    post:
      operationId: imports_run_create
      description: Import all rows, or none. Its state must be `ready`. `If-Match`
        takes the `version` whose report you read.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/imports/template/:
    get:
      operationId: imports_template_retrieve
      description: An empty file with the headings of one kind.
      parameters:
      - in: query
        name: kind
        schema:
          enum:
          - customers
          - instrument-types
          - instruments
          - standards
          type: string
          x-spec-enum-id: 9d65b562cf82cd44
          minLength: 1
        description: |-
          * `customers` - Customers
          * `instrument-types` - Instrument types
          * `instruments` - Instruments
          * `standards` - Standards
        required: true
      - in: query
        name: type
        schema:
          enum:
          - csv
          - xlsx
          type: string
          x-spec-enum-id: b48a7dc2cc239c88
          default: csv
          minLength: 1
        description: |-
          * `csv` - csv
          * `xlsx` - xlsx
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incident-notices/:
    get:
      operationId: incident_notices_list
      description: What a customer was told about an incident, or was written and
        has not reached them.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: customer
        schema:
          type: integer
      - in: query
        name: incident
        schema:
          type: integer
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - incident-notices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedIncidentNoticeList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incident-notices/{id}/:
    get:
      operationId: incident_notices_retrieve
      description: What a customer was told about an incident, or was written and
        has not reached them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incident-notices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IncidentNotice'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/:
    get:
      operationId: incidents_list
      description: Standards that came into doubt. `effects/?incident=` lists what
        each has touched.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: cause
        schema:
          type: string
          x-spec-enum-id: b81ebf1f88688f30
          enum:
          - corrected
          - failed_check
          - out_of_tolerance
          - reported
          - shift
          - withdrawn
        description: |-
          * `out_of_tolerance` - Found out of tolerance
          * `shift` - Moved by more than its uncertainties allow
          * `withdrawn` - Certificate withdrawn
          * `corrected` - Certified values corrected
          * `failed_check` - Intermediate check failed
          * `reported` - Reported as suspect
      - in: query
        name: decision
        schema:
          type: string
          x-spec-enum-id: c29df9d0c882d225
          enum:
          - accepted
          - amend
          - recall
        description: |-
          * `accepted` - The work stands
          * `amend` - Amend the certificates that change
          * `recall` - Recall the instruments and calibrate them again
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: is_closed
        schema:
          type: boolean
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: quarantines
        schema:
          type: boolean
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: standard
        schema:
          type: integer
      tags:
      - incidents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedIncidentList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: incidents_create
      description: Quarantine a standard.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewIncidentRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/:
    get:
      operationId: incidents_retrieve
      description: Standards that came into doubt. `effects/?incident=` lists what
        each has touched.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: incidents_partial_update
      description: Until it is decided. The work is found and recomputed anew.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedIncidentChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/amend/:
    post:
      operationId: incidents_amend_create
      description: Start amendments, after the decision to amend.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AffectedRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Started'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/close/:
    post:
      operationId: incidents_close_create
      description: Once nothing is `left_to_do`. It reopens by itself when new work
        or new values fall into it.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncidentClosingRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/decide/:
    post:
      operationId: incidents_decide_create
      description: Record the decision of ISO/IEC 17025 7.10.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncidentDecisionRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/export/:
    get:
      operationId: incidents_export_retrieve
      description: A line for each point of each affected certificate.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/lift-quarantine/:
    post:
      operationId: incidents_lift_quarantine_create
      description: Standards that came into doubt. `effects/?incident=` lists what
        each has touched.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/notify/:
    post:
      operationId: incidents_notify_create
      description: Write to the customers who have not heard the present decision
        and figures. See `incident-notices/`.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CustomerNoticeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Notified'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/record-telling/:
    post:
      operationId: incidents_record_telling_create
      description: Record that a customer was told the present decision and figures
        by other means than Etalon's e-mail.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TellingRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IncidentNotice'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/{id}/reopen/:
    post:
      operationId: incidents_reopen_create
      description: Standards that came into doubt. `effects/?incident=` lists what
        each has touched.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncidentReopeningRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/incidents/missed/:
    get:
      operationId: incidents_missed_retrieve
      description: Certificates in force that the records put in doubt, and that no
        incident lists.
      tags:
      - incidents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Missed'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: incidents_missed_create
      description: Open or complete the incidents that one standard's missed work
        belongs in.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - incidents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TakeUpRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TakenUp'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instrument-types/:
    get:
      operationId: instrument_types_list
      description: A maker's model, with its ranges and their maximum permissible
        errors.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: maker
        schema:
          type: string
      - in: query
        name: model
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - instrument-types
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedInstrumentTypeList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: instrument_types_create
      description: A maker's model, with its ranges and their maximum permissible
        errors.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - instrument-types
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentTypeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentType'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instrument-types/{id}/:
    get:
      operationId: instrument_types_retrieve
      description: A maker's model, with its ranges and their maximum permissible
        errors.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instrument-types
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentType'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: instrument_types_partial_update
      description: A maker's model, with its ranges and their maximum permissible
        errors.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instrument-types
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedInstrumentTypeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentType'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: instrument_types_destroy
      description: Remove a record that nothing refers to. Otherwise the answer is
        409, and says what does.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
          default: ''
          maxLength: 2000
        description: Kept in the audit trail.
      tags:
      - instrument-types
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instrument-types/{id}/merge/:
    get:
      operationId: instrument_types_merge_retrieve
      description: What merging this record into another would do. For QA managers.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: into
        schema:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        description: The id of the record that is kept.
        required: true
      tags:
      - instrument-types
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MergePreview'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: instrument_types_merge_create
      description: Merge it, for good. If-Match is the ETag of the preview. The answer
        is the record that is kept.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instrument-types
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MergeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentType'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instruments/:
    get:
      operationId: instruments_list
      description: A customer sees only their own.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: asset_tag
        schema:
          type: string
      - in: query
        name: due_is_fixed
        schema:
          type: boolean
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: owner
        schema:
          type: integer
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: serial_number
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: e6f53645e41eca98
          enum:
          - in_service
          - out_of_service
          - retired
        description: |-
          * `in_service` - In service
          * `out_of_service` - Out of service
          * `retired` - Retired
      - in: query
        name: type
        schema:
          type: integer
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedInstrumentList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: instruments_create
      description: A customer sees only their own.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instruments/{id}/:
    get:
      operationId: instruments_retrieve
      description: A customer sees only their own.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: instruments_partial_update
      description: A customer sees only their own.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedInstrumentRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: instruments_destroy
      description: Remove a record that nothing refers to. Otherwise the answer is
        409, and says what does.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
          default: ''
          maxLength: 2000
        description: Kept in the audit trail.
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instruments/{id}/history/:
    get:
      operationId: instruments_drift
      description: Deviations over time, the fitted drift and a suggested interval.
        For a standard, ask at its instrument.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentHistory'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instruments/{id}/merge/:
    get:
      operationId: instruments_merge_retrieve
      description: What merging this record into another would do. For QA managers.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: into
        schema:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        description: The id of the record that is kept.
        required: true
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MergePreview'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: instruments_merge_create
      description: Merge it, for good. If-Match is the ETag of the preview. The answer
        is the record that is kept.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MergeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/instruments/{id}/proposal/:
    get:
      operationId: instruments_proposal
      description: The ranges, procedures and standards that a session would start
        with today, as `sessions/` takes them.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SessionProposal'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/invitations/:
    post:
      operationId: invitations_create
      description: Send a customer's contact a link with which they choose their password.
        For administrators.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvitationRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/lab/:
    get:
      operationId: lab_retrieve
      description: The lab's profile and policies.
      tags:
      - lab
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lab'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: lab_partial_update
      description: For administrators.
      tags:
      - lab
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLabRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lab'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/look-backs/:
    get:
      operationId: look_backs_list
      description: Certificates that a fault of an earlier release may have touched.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: certificate
        schema:
          type: integer
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: open
        schema:
          type: boolean
        description: Neither looked at, recomputed in an amendment nor withdrawn.
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - look-backs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedLookBackList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/look-backs/{id}/:
    get:
      operationId: look_backs_retrieve
      description: Certificates that a fault of an earlier release may have touched.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - look-backs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LookBack'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/look-backs/{id}/looked-at/:
    post:
      operationId: look_backs_looked_at_create
      description: Record that a QA manager has examined it. To correct it, amend
        the certificate.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - look-backs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LookedAtRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LookBack'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/look-backs/progress/:
    get:
      operationId: look_backs_progress_retrieve
      description: How far the search has come. It runs in the background after an
        upgrade.
      tags:
      - look-backs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LookBackSearch'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/mapping-profiles/:
    get:
      operationId: mapping_profiles_list
      description: How tables with certain headings are read. One is made or replaced
        by `save_profile`, where a file is sent.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 7e9723f98ea1daa6
          title: For
          enum:
          - certificate
          - readings
        description: |-
          * `readings` - Readings
          * `certificate` - A standard’s certificate
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - mapping-profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedMappingProfileList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/mapping-profiles/{id}/:
    get:
      operationId: mapping_profiles_retrieve
      description: How tables with certain headings are read. One is made or replaced
        by `save_profile`, where a file is sent.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - mapping-profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MappingProfile'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: mapping_profiles_partial_update
      description: How tables with certain headings are read. One is made or replaced
        by `save_profile`, where a file is sent.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - mapping-profiles
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedMappingProfileRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MappingProfile'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: mapping_profiles_destroy
      description: How tables with certain headings are read. One is made or replaced
        by `save_profile`, where a file is sent.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - mapping-profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/messages/:
    get:
      operationId: messages_list
      description: E-mail that Etalon has written. For administrators. `sent_at` is
        null until the server has accepted all.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: subject
        schema:
          type: string
      tags:
      - messages
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedMessageList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/messages/{id}/:
    get:
      operationId: messages_retrieve
      description: E-mail that Etalon has written. For administrators. `sent_at` is
        null until the server has accepted all.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - messages
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Message'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/messages/{id}/send/:
    post:
      operationId: messages_send_create
      description: Queue it for the recipients who do not have it yet.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - messages
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Message'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/password-reset/:
    post:
      operationId: password_reset_create
      description: Have a link for a new password sent. It needs no token, and the
        answer is the same for any name.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ResetRequest'
        required: true
      security:
      - {}
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/password-reset/choose/:
    post:
      operationId: password_reset_choose_create
      description: Choose a password with the link from an invitation or a reset.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChosenPasswordRequest'
        required: true
      security:
      - {}
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/:
    get:
      operationId: procedures_list
      description: Each record is one version. A QA manager writes it as a draft;
        once approved, it never changes.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: code
        schema:
          type: string
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: 58ca9002826545c2
          enum:
          - approved
          - draft
          - retired
        description: |-
          * `draft` - Draft
          * `approved` - Approved
          * `retired` - Retired
      - in: query
        name: version
        schema:
          type: integer
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedProcedureList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: procedures_create
      description: Each record is one version. A QA manager writes it as a draft;
        once approved, it never changes.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProcedureRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/:
    get:
      operationId: procedures_retrieve
      description: Each record is one version. A QA manager writes it as a draft;
        once approved, it never changes.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: procedures_partial_update
      description: Each record is one version. A QA manager writes it as a draft;
        once approved, it never changes.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedProcedureRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: procedures_destroy
      description: Discard a draft.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/approve/:
    post:
      operationId: procedures_approve_create
      description: Approve a draft. The version that was approved until now is retired.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/compare/{other}/:
    get:
      operationId: procedures_compare_retrieve
      description: What changes from this version to the other.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: other
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Differences'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/export/:
    get:
      operationId: procedures_export_retrieve
      description: This version as a file that any lab can import.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/yaml:
              schema:
                $ref: '#/components/schemas/ProcedureDefinition'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/new-version/:
    post:
      operationId: procedures_new_version_create
      description: Start the next version as a copy of this one.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/retire/:
    post:
      operationId: procedures_retire_create
      description: No new work may use it.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OptionalReasonRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/{id}/trial/:
    post:
      operationId: procedures_trial_create
      description: A budget from made-up readings and a made-up standard. No record
        is made.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TrialRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrialResult'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/import/:
    post:
      operationId: procedures_import_create
      description: Start a draft from a YAML or JSON file.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - procedures
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/procedures/trial/:
    post:
      operationId: procedures_try
      description: Check a definition and try it, without saving it.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UnsavedTrialRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrialResult'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/scope-lines/:
    get:
      operationId: scope_lines_list
      description: 'The accredited scope: the least U that the lab may report over
        a span.'
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - in: query
        name: procedure
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: unit
        schema:
          type: string
      tags:
      - scope-lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedScopeLineList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: scope_lines_create
      description: 'The accredited scope: the least U that the lab may report over
        a span.'
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - scope-lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScopeLineRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScopeLine'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/scope-lines/{id}/:
    get:
      operationId: scope_lines_retrieve
      description: 'The accredited scope: the least U that the lab may report over
        a span.'
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - scope-lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScopeLine'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: scope_lines_partial_update
      description: 'The accredited scope: the least U that the lab may report over
        a span.'
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - scope-lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedScopeLineRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScopeLine'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: scope_lines_destroy
      description: 'The accredited scope: the least U that the lab may report over
        a span.'
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - scope-lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/search/:
    get:
      operationId: search_retrieve
      description: The five best of each kind among all that the caller may see. Numbers
        outrank names.
      parameters:
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: A number or a name, or a part of one.
        required: true
      tags:
      - search
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hits'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/:
    get:
      operationId: sessions_list
      description: The calibration of one instrument. Every change is answered with
        the whole session and its new ETag.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: before
        schema:
          type: string
          format: date
      - in: query
        name: customer
        schema:
          type: integer
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: instrument
        schema:
          type: integer
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: since
        schema:
          type: string
          format: date
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: e2c3b56b75e4f80d
          enum:
          - approved
          - cancelled
          - draft
          - submitted
        description: |-
          * `draft` - Draft
          * `submitted` - Submitted
          * `approved` - Approved
          * `cancelled` - Cancelled
      - in: query
        name: verdict
        schema:
          type: string
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSessionSummaryList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: sessions_create
      description: Open a session. Its sections, points and readings may all come
        in this one request.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSessionRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/:
    get:
      operationId: sessions_retrieve
      description: The calibration of one instrument. Every change is answered with
        the whole session and its new ETag.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: sessions_partial_update
      description: The calibration of one instrument. Every change is answered with
        the whole session and its new ETag.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSessionChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/approve/:
    post:
      operationId: sessions_approve_create
      description: Issue the certificate for the version that you reviewed. Whoever
        did any of the work cannot.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/cancel/:
    post:
      operationId: sessions_cancel_create
      description: End it without a certificate. Its readings stay on record.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CancellationRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/files/:
    get:
      operationId: sessions_files_list
      description: The files that readings came from.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedKeptFileList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/files/{file}/:
    get:
      operationId: sessions_files_retrieve
      description: One of those files, as it was uploaded.
      parameters:
      - in: path
        name: file
        schema:
          type: integer
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/points/{point}/:
    patch:
      operationId: sessions_points_partial_update
      description: A `skip_reason` skips the point, and an empty one brings it back.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: point
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedPointChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: sessions_points_destroy
      description: Remove a point, or skip it.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: point
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: 'Needed once it has readings: it is then kept, and left out.'
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/preview/:
    get:
      operationId: sessions_preview_retrieve
      description: The certificate that approval would issue, marked as a draft.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/readings/:
    get:
      operationId: sessions_readings_list
      description: Every entry ever made. The newest in a cell is the one that counts.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedReadingList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: sessions_readings_create
      description: |-
        Enter, change, clear or exclude readings: all of them, or none. Earlier values stay on record.

        They may come as a file, which is kept with the session.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EntriesRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileEntryRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/readings/preview/:
    post:
      operationId: sessions_readings_preview_create
      description: What entering this file would do. Nothing is stored but `save_profile`.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/results/:
    get:
      operationId: sessions_results_retrieve
      description: Deviations, uncertainties, verdicts, budgets, curves and findings,
        and how far the workers are.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Results'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/retry/:
    post:
      operationId: sessions_retry_create
      description: Queue the workers' part again, after a job has failed.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Results'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/return/:
    post:
      operationId: sessions_return_create
      description: Make it a draft again. For a QA manager, or whoever submitted it.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReturnRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/sections/:
    post:
      operationId: sessions_sections_create
      description: The new section is the last in the answer.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AddedSectionRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/sections/{section}/:
    patch:
      operationId: sessions_sections_partial_update
      description: '`standards`, `conditions`, `checks` and `pooled` are merged into
        what is there.'
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: section
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSectionChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: sessions_sections_destroy
      description: Remove a section, or leave it out.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: 'Needed once it has readings: it is then kept, and left out.'
      - in: path
        name: section
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/sections/{section}/as-left/:
    post:
      operationId: sessions_sections_as_left_create
      description: Add the same section again, for the readings after an adjustment.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: section
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OptionalReasonRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/sections/{section}/points/:
    post:
      operationId: sessions_sections_points_create
      description: Add points, with or without their readings.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: section
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPointsRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/sections/{section}/pool/:
    post:
      operationId: sessions_sections_pool_create
      description: Take a pooled standard deviation from the lab's approved work on
        this range.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: section
        schema:
          type: integer
        required: true
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PoolingRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/{id}/submit/:
    post:
      operationId: sessions_submit_create
      description: Hand it in for review. A refusal lists all that is missing.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - sessions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Session'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/sessions/start/:
    post:
      operationId: sessions_start
      description: Open a session for each instrument of one type. Without `sections`,
        they get the first one's proposal.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - sessions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StartRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StartedSessions'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/setup/:
    post:
      operationId: setup_create
      description: Set up an empty lab and its first user. It works once, and needs
        the key in place of a token.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - lab
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetupRequest'
        required: true
      security:
      - {}
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/:
    get:
      operationId: standard_certificates_list
      description: What a standard's calibration or verification states.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: number
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: standard
        schema:
          type: integer
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: c47f73da094be819
          enum:
          - draft
          - released
          - superseded
          - withdrawn
        description: |-
          * `draft` - Not released
          * `released` - Released
          * `superseded` - Superseded
          * `withdrawn` - Withdrawn
      - in: query
        name: valid_on
        schema:
          type: string
          format: date
      tags:
      - standard-certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStandardCertificateList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: standard_certificates_create
      description: What a standard's calibration or verification states.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - standard-certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StandardCertificateRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/{id}/:
    get:
      operationId: standard_certificates_retrieve
      description: What a standard's calibration or verification states.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: standard_certificates_partial_update
      description: What a standard's calibration or verification states.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedStandardCertificateRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/{id}/document/:
    get:
      operationId: standard_certificates_document_retrieve
      description: The issuer's document.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: standard_certificates_document_create
      description: Attach the issuer's document, of at most 20 MB. An earlier one
        stays in the database.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/{id}/outlook/:
    get:
      operationId: standard_certificates_outlook_retrieve
      description: What releasing a draft, or withdrawing one that is released, would
        do. Nothing is stored.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Outlook'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/{id}/release/:
    post:
      operationId: standard_certificates_release_create
      description: For a QA manager. If the standard was out of tolerance or has moved
        too far, this opens an incident.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/{id}/withdraw/:
    post:
      operationId: standard_certificates_withdraw_create
      description: Withdrawing one that was released quarantines the standard and
        opens an incident.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standard-certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StandardWithdrawalRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardCertificate'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standard-certificates/read/:
    post:
      operationId: standard_certificates_read_create
      description: What a digital calibration certificate or a spreadsheet states.
        Nothing is stored but `save_profile`.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - standard-certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CertificateSourceRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Proposal'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standards/:
    get:
      operationId: standards_list
      description: The lab's own instruments that others are compared with.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: instrument
        schema:
          type: integer
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: name
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStandardList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: standards_create
      description: The lab's own instruments that others are compared with.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - standards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewStandardRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Standard'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standards/{id}/:
    get:
      operationId: standards_retrieve
      description: The lab's own instruments that others are compared with.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Standard'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: standards_partial_update
      description: The lab's own instruments that others are compared with.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedStandardRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Standard'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: standards_destroy
      description: Remove a record that nothing refers to. Otherwise the answer is
        409, and says what does.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
          default: ''
          maxLength: 2000
        description: Kept in the audit trail.
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standards/{id}/chain/:
    get:
      operationId: standards_chain_retrieve
      description: 'What it rests on, up to the SI: the chain of the certificate that
        holds on a day.'
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: 'on'
        schema:
          type: string
          format: date
        description: The day of the work. Today unless given.
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StandardChain'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standards/{id}/impact/:
    get:
      operationId: standards_impact_retrieve
      description: 'What rests on it: the certificates in force, through any number
        of levels, and its incidents.'
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: since
        schema:
          type: string
          format: date
          default: '0001-01-01'
        description: Only what rests on its use from this day on.
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RestingPage'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/standards/{id}/merge/:
    get:
      operationId: standards_merge_retrieve
      description: What merging this record into another would do. For QA managers.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: into
        schema:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        description: The id of the record that is kept.
        required: true
      tags:
      - standards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MergePreview'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: standards_merge_create
      description: Merge it, for good. If-Match is the ETag of the preview. The answer
        is the record that is kept.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - standards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MergeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Standard'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/status/:
    get:
      operationId: status_retrieve
      description: Workers, queue, failed jobs, mail and the last backup. For an administrator.
      tags:
      - status
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Status'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/status/jobs/{id}/retry/:
    post:
      operationId: status_retry_job
      description: Queue a failed job again.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - status
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Status'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/status/jobs/retry/:
    post:
      operationId: status_retry_jobs
      description: Queue every failed job again.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - status
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Status'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/status/skip-numbers/:
    post:
      operationId: status_skip_numbers
      description: Number on from one that this lab has no record of, as after a restore.
        It cannot be undone.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - status
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SkipNumbersRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NextNumbers'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/tokens/:
    get:
      operationId: tokens_list
      description: Your own tokens that have not expired.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: name
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTokenList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: tokens_create
      description: Make another token for yourself.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - tokens
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TokenWishRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: tokens_destroy_all
      description: End all your tokens, this one too.
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/tokens/{id}/:
    get:
      operationId: tokens_retrieve
      description: Your own tokens that have not expired.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: tokens_destroy
      description: End one token.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/twins/:
    get:
      operationId: twins_list
      description: Records whose names differ only in case, spacing and accents. For
        staff; users only for administrators.
      tags:
      - twins
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Twins'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/:
    get:
      operationId: users_list
      description: Administrators see and change everyone. Others see only themselves.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: customer
        schema:
          type: integer
      - name: export
        in: query
        required: false
        description: All of them as a file, with no pages.
        schema:
          type: string
          enum:
          - csv
          - xlsx
      - in: query
        name: is_active
        schema:
          type: boolean
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: username
        schema:
          type: string
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUserList'
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: users_create
      description: Administrators see and change everyone. Others see only themselves.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/{id}/:
    get:
      operationId: users_retrieve
      description: Administrators see and change everyone. Others see only themselves.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: users_partial_update
      description: Administrators see and change everyone. Others see only themselves.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedUserRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: users_destroy
      description: Remove a record that nothing refers to. Otherwise the answer is
        409, and says what does.
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag as you last saw it. If it has changed since,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
          default: ''
          maxLength: 2000
        description: Kept in the audit trail.
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/{id}/reset-two-step/:
    post:
      operationId: users_reset_two_step_create
      description: Forget their authenticator app, and sign them out. For administrators.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/{id}/revoke-tokens/:
    post:
      operationId: users_revoke_tokens_create
      description: End all their tokens.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/{id}/unlock/:
    post:
      operationId: users_unlock_create
      description: End a lock-out. For administrators.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/me/:
    get:
      operationId: users_me_retrieve
      description: The user whom the token belongs to.
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/me/password/:
    post:
      operationId: users_me_password_create
      description: Change your own password.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PasswordChangeRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/me/two-step/:
    get:
      operationId: users_me_two_step_retrieve
      description: A fresh key for an authenticator app. Nothing is kept until it
        is sent back with a code.
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TwoStepOffer'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: users_me_two_step_create
      description: Switch on two-step sign-in for yourself. Tokens need no second
        step.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TwoStepOnRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/users/me/two-step/off/:
    post:
      operationId: users_me_two_step_off_create
      description: Forget your authenticator app.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TwoStepOffRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/validation/:
    get:
      operationId: validation_run
      description: Run the published examples on this installation. A failure is a
        200 with `passed` false.
      tags:
      - validation
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidationReport'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/validation/pdf/:
    get:
      operationId: validation_pdf
      description: The same run as a report to sign and file.
      tags:
      - validation
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/verify/{token}/:
    get:
      operationId: verify
      description: The verdict of the certificate with this QR code, and whether it
        is in force. No customer and no figures.
      parameters:
      - in: path
        name: token
        schema:
          type: string
        description: The last part of its `verify_url`.
        required: true
      tags:
      - certificates
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PublicStanding'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhook-deliveries/:
    get:
      operationId: webhook_deliveries_list
      description: What was sent to the webhooks, and how each attempt ended. For
        administrators.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: state
        schema:
          type: string
          x-spec-enum-id: b782a00be057e6d0
          enum:
          - done
          - failed
          - queued
        description: |-
          * `queued` - Waiting
          * `done` - Delivered
          * `failed` - Given up
      - in: query
        name: topic
        schema:
          type: string
      - in: query
        name: webhook
        schema:
          type: integer
      tags:
      - webhook-deliveries
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDeliveryList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhook-deliveries/{id}/:
    get:
      operationId: webhook_deliveries_retrieve
      description: What was sent to the webhooks, and how each attempt ended. For
        administrators.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhook-deliveries
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhook-deliveries/{id}/retry/:
    post:
      operationId: webhook_deliveries_retry_create
      description: Send it again now, with a fresh set of attempts.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhook-deliveries
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhooks/:
    get:
      operationId: webhooks_list
      description: Addresses that are told of issued, amended and withdrawn certificates.
        For administrators.
      parameters:
      - name: after
        in: query
        required: false
        description: Start after the record with this id.
        schema:
          type: integer
          minimum: 0
      - in: query
        name: is_active
        schema:
          type: boolean
      - name: limit
        in: query
        required: false
        description: Records a page.
        schema:
          type: integer
          minimum: 1
          maximum: 500
      - in: query
        name: name
        schema:
          type: string
      - name: order
        in: query
        required: false
        description: Which come first.
        schema:
          type: string
          enum:
          - oldest
          - newest
          default: oldest
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWebhookList'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    post:
      operationId: webhooks_create
      description: Addresses that are told of issued, amended and withdrawn certificates.
        For administrators.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhooks/{id}/:
    get:
      operationId: webhooks_retrieve
      description: Addresses that are told of issued, amended and withdrawn certificates.
        For administrators.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      operationId: webhooks_partial_update
      description: Addresses that are told of issued, amended and withdrawn certificates.
        For administrators.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWebhookRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      operationId: webhooks_destroy
      description: Addresses that are told of issued, amended and withdrawn certificates.
        For administrators.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhooks/{id}/secret/:
    post:
      operationId: webhooks_secret_create
      description: Replace the secret. The old one stops at once.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /api/v1/webhooks/{id}/test/:
    post:
      operationId: webhooks_test_create
      description: Send a message of the type `webhook.test`.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any unique text. A repeat within 24 hours gets the first answer
          and does nothing.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
          description: ''
        4XX:
          description: Refused; nothing was changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
components:
  schemas:
    AddedSectionRequest:
      type: object
      description: What is left out comes from the range and the procedure.
      properties:
        range:
          type: integer
        standard:
          type: integer
          description: Where the procedure has one role.
        procedure:
          type:
          - integer
          - string
          description: An id, or a code for its approved version.
        standards:
          type: object
          additionalProperties:
            type: integer
          description: By role.
          maxProperties: 200
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        repeats:
          type: integer
          maximum: 100
          minimum: 1
          title: Readings at each point
        conditions:
          type: object
          additionalProperties:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: By the input's name. Null removes one.
          maxProperties: 200
        checks:
          type: object
          additionalProperties:
            type:
            - boolean
            - 'null'
          description: By the check's text, or by its place in the procedure's list,
            from 0.
          maxProperties: 200
        pooled:
          type: object
          additionalProperties:
            oneOf:
            - $ref: '#/components/schemas/PooledRequest'
            - type: 'null'
          description: A known standard deviation, by column.
          maxProperties: 200
        curve_degree:
          type:
          - integer
          - 'null'
          maximum: 10
          minimum: 0
          title: Degree of the curve
        curve_method:
          enum:
          - ols
          - wls
          - gls
          type: string
          description: |-
            * `ols` - Equal weights (OLS)
            * `wls` - Weighted by each point's uncertainty (WLS)
            * `gls` - Full covariance of the points (GLS)
          x-spec-enum-id: d3d91ea9df223cb6
          title: Method of the fit
        guidance:
          type: boolean
          title: Print guidance for the user
        statement:
          enum:
          - rms
          - worst_point
          - linear_sum
          - regression
          - slope
          - envelope
          - ''
          type: string
          description: |-
            * `rms` - Root mean square of the deviations
            * `worst_point` - Worst point, in quadrature
            * `linear_sum` - Worst point, added linearly
            * `regression` - Regression, one figure
            * `slope` - A constant plus a share of the indication
            * `envelope` - A straight envelope
          x-spec-enum-id: 292374f3c75c08bc
          title: One U for the whole range
        statement_low:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: From
          description: Empty means the lowest point.
          maxLength: 40
        statement_high:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: To
          description: Empty means the highest point.
          maxLength: 40
        choices:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
          description: By the `key` of one of the results' `questions`, one of its
            `options`. Null removes one.
          maxProperties: 200
        points:
          type: array
          items:
            $ref: '#/components/schemas/NewPointRequest'
          maxItems: 500
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
      required:
      - range
    AdoptionRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: As in the schedule of accreditation.
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: From
          maxLength: 40
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: To
          maxLength: 40
        capability:
          type: string
          minLength: 1
          description: A number, or a formula in the value x, such as sqrt(0.05^2
            + (0.001*x)^2) or 2e-5*abs(x).
          maxLength: 300
        capability_unit:
          type: string
          title: Unit of the capability
          description: Empty means the line's unit.
          maxLength: 40
        procedure:
          title: Only for the procedure
          anyOf:
          - type: string
            maxLength: 60
            pattern: ^[-a-zA-Z0-9_]+$
          - type: string
            maxLength: 0
        function:
          type: string
          title: Only for the function
          description: Words that the range's name or the point's label must hold,
            such as “AC voltage”.
          maxLength: 100
      required:
      - capability
      - high
      - low
      - name
      - unit
    AffectedRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        certificates:
          type: array
          items:
            type: integer
            maximum: 9223372036854775807
            minimum: 1
            format: int64
          description: Those whose results change, unless given.
          maxItems: 10000
    AmendRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: Printed on the new certificate.
          maxLength: 2000
        keep_results:
          type: boolean
          default: false
          description: True keeps every figure as issued, to correct an address or
            a serial number. False recomputes.
      required:
      - reason
    Amendment:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        replaces:
          type: string
          description: The number of the certificate that this one replaces.
        reason:
          type: string
        changes:
          type: array
          items:
            $ref: '#/components/schemas/Change'
        more:
          type: integer
          description: How many results changed besides those listed.
      required:
      - changes
      - more
      - reason
      - replaces
    AnswerChoice:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        value:
          type: string
        label:
          type: string
      required:
      - label
      - value
    ApprovalRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        acknowledge:
          type: array
          items:
            type: string
            minLength: 1
          description: The `id` of every finding in `results/`.
          maxItems: 100000
        password:
          type: string
          writeOnly: true
          minLength: 1
          description: Needed with a browser's sign-in, and not with a token.
          maxLength: 1000
    Assumed:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
        title:
          type: string
        unit:
          type: string
        value:
          type: string
      required:
      - name
      - title
      - unit
      - value
    Attachment:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: integer
          readOnly: true
        session:
          type:
          - integer
          - 'null'
          readOnly: true
        name:
          type: string
          readOnly: true
        size:
          type: integer
          readOnly: true
          title: Size in bytes
        caption:
          type: string
          readOnly: true
        for_customer:
          type: boolean
          readOnly: true
        added_at:
          type: string
          format: date-time
          readOnly: true
        file_url:
          type: string
          readOnly: true
      required:
      - added_at
      - caption
      - file_url
      - for_customer
      - id
      - instrument
      - name
      - session
      - size
    AuditEvent:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        at:
          type: string
          format: date-time
        actor:
          type: string
          maxLength: 150
        actor_id:
          type:
          - integer
          - 'null'
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
        action:
          type: string
          maxLength: 40
        record_type:
          type: string
          maxLength: 40
        record_id:
          type: integer
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
        summary:
          type: string
        changes:
          type: object
          additionalProperties: {}
          description: For each field, its old and its new value.
        reason:
          type: string
        digest:
          type: string
          maxLength: 64
        position:
          type:
          - integer
          - 'null'
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        link:
          type: string
          maxLength: 64
      required:
      - action
      - changes
      - id
      - record_id
      - record_type
      - summary
    BudgetAnswer:
      description: An uncertainty budget. For many points, each figure is a list with
        one entry a point.
      properties:
        value:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: The model at the inputs' estimates.
          title: Value
        value_text:
          anyOf:
          - type: string
          - items:
              type: string
            type: array
          - type: 'null'
          description: The estimate free of float noise; null unless an estimate or
            a reading came as decimal text.
          title: Value Text
        u:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: Combined standard uncertainty.
          title: U
        dof:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Effective degrees of freedom, uncut; null if infinite.
          title: Dof
        k:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Coverage factor; null only where U is simulated and u = 0.
          title: K
        U:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: Expanded uncertainty.
          title: U
        coverage:
          $ref: '#/components/schemas/BudgetAnswerCoverageUsed'
        inputs:
          additionalProperties:
            $ref: '#/components/schemas/BudgetAnswerBudgetRow'
          description: By name, in the order of the request.
          title: Inputs
          type: object
        second_order:
          anyOf:
          - $ref: '#/components/schemas/BudgetAnswerSecondOrderRow'
          - type: 'null'
          description: Null unless asked for.
        monte_carlo:
          anyOf:
          - $ref: '#/components/schemas/BudgetAnswerSimulated'
          - type: 'null'
          description: Null unless asked for, or needed for U.
        warnings:
          description: low_dof, nonlinear, zero_uncertainty, unused_input, trials_left_out.
          items:
            $ref: '#/components/schemas/BudgetAnswerCaution'
          title: Warnings
          type: array
      required:
      - value
      - value_text
      - u
      - dof
      - k
      - U
      - coverage
      - inputs
      - second_order
      - monte_carlo
      - warnings
      title: BudgetAnswer
      type: object
    BudgetAnswerBudgetRow:
      description: One input's row of the budget.
      properties:
        value:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: The estimate; of readings, their mean.
          title: Value
        value_text:
          anyOf:
          - type: string
          - items:
              type: string
            type: array
          - type: 'null'
          description: The estimate free of float noise; null unless an estimate or
            a reading came as decimal text.
          title: Value Text
        u:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: Standard uncertainty.
          title: U
        dof:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Degrees of freedom; null if infinite.
          title: Dof
        distribution:
          description: What a simulation draws it from.
          enum:
          - normal
          - t
          - rectangular
          - triangular
          - arcsine
          - trapezoidal
          title: Distribution
          type: string
        sensitivity:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: ∂f/∂x; null where an exact input has none.
          title: Sensitivity
        contribution:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: '|sensitivity|·u.'
          title: Contribution
        share:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Its contribution squared over the result's u²; null if u =
            0.
          title: Share
        n:
          anyOf:
          - type: integer
          - items:
              type: integer
            type: array
          description: The number of readings.
          title: N
        sd:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: The readings' own deviation; null for one reading.
          title: Sd
      required:
      - value
      - value_text
      - u
      - dof
      - distribution
      - sensitivity
      - contribution
      - share
      title: BudgetAnswerBudgetRow
      type: object
    BudgetAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: BudgetAnswerCaution
      type: object
    BudgetAnswerCoverageUsed:
      properties:
        method:
          anyOf:
          - enum:
            - fixed
            - student
            - rectangular
            - trapezoidal
            - monte_carlo
            type: string
          - items:
              enum:
              - fixed
              - student
              - rectangular
              - trapezoidal
              - monte_carlo
              type: string
            type: array
          description: What gave k.
          title: Method
        p:
          anyOf:
          - type: number
          - type: 'null'
          description: Coverage probability at all points; null for a fixed k.
          title: P
      required:
      - method
      - p
      title: BudgetAnswerCoverageUsed
      type: object
    BudgetAnswerHistogram:
      properties:
        edges:
          description: One more than there are bins.
          items:
            type: number
          title: Edges
          type: array
        density:
          description: Probability density in each bin; the far tails are left out.
          items:
            type: number
          title: Density
          type: array
      required:
      - edges
      - density
      title: BudgetAnswerHistogram
      type: object
    BudgetAnswerSecondOrderRow:
      properties:
        contribution:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: The root of the terms' magnitude.
          title: Contribution
        share:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: The terms over u², with their sign; null if u = 0.
          title: Share
      required:
      - contribution
      - share
      title: BudgetAnswerSecondOrderRow
      type: object
    BudgetAnswerSimulated:
      properties:
        value:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Mean of the trials; null where `u` is.
          title: Value
        u:
          anyOf:
          - type: number
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Their deviation; null with a t input of at most 2 dof.
          title: U
        low:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: Lower end of the coverage interval.
          title: Low
        high:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          description: Upper end of the coverage interval.
          title: High
        gum_validated:
          anyOf:
          - type: boolean
          - items:
              type: boolean
            type: array
          description: The test of JCGM 101 clause 8.
          title: Gum Validated
        histogram:
          anyOf:
          - $ref: '#/components/schemas/BudgetAnswerHistogram'
          - items:
              anyOf:
              - $ref: '#/components/schemas/BudgetAnswerHistogram'
              - type: 'null'
            type: array
          - type: 'null'
          description: With `bins`; null without spread.
          title: Histogram
      required:
      - value
      - u
      - low
      - high
      - gum_validated
      title: BudgetAnswerSimulated
      type: object
    BudgetLine:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
        title:
          type: string
        unit:
          type: string
        estimate:
          type: string
        distribution:
          type: string
        n:
          type:
          - integer
          - 'null'
          description: The number of readings.
        u:
          type: string
        sensitivity:
          type: string
        contribution:
          type: string
        share:
          type: string
          description: Of the variance, in %.
        dof:
          type: string
      required:
      - contribution
      - distribution
      - dof
      - estimate
      - n
      - name
      - sensitivity
      - share
      - title
      - u
      - unit
    BudgetRequest:
      additionalProperties: false
      description: An uncertainty budget, at one point or at many.
      properties:
        model:
          description: 'Arithmetic in the inputs'' names: + - * / ** (or ^), pi, and
            the functions sqrt exp log log10 sin cos tan asin acos atan atan2 abs.'
          title: Model
          type: string
        inputs:
          description: The input quantities.
          items:
            $ref: '#/components/schemas/BudgetRequestBudgetInput'
          maxItems: 200
          minItems: 1
          title: Inputs
          type: array
        correlations:
          anyOf:
          - items:
              $ref: '#/components/schemas/BudgetRequestCorrelation'
            maxItems: 20000
            type: array
          - type: 'null'
          default: null
          description: Inputs not listed here are uncorrelated.
          title: Correlations
        paired:
          anyOf:
          - items:
              items:
                type: string
              maxItems: 200
              minItems: 2
              type: array
            maxItems: 200
            type: array
          - type: 'null'
          default: null
          description: Lists of inputs whose readings were taken together.
          title: Paired
        coverage:
          anyOf:
          - $ref: '#/components/schemas/BudgetRequestCoverage'
          - type: 'null'
          default: null
          description: How U follows from u; Student's t at 0.9545 unless given.
        second_order:
          default: false
          description: Adds the terms of the note to GUM 5.1.2 to u.
          title: Second Order
          type: boolean
        monte_carlo:
          anyOf:
          - $ref: '#/components/schemas/BudgetRequestMonteCarlo'
          - type: 'null'
          default: null
          description: Also simulates the result.
      required:
      - model
      - inputs
      title: BudgetRequest
      type: object
    BudgetRequestBudgetInput:
      additionalProperties: false
      description: |-
        An input quantity: `readings`, or `value` with one of `u`, `U`, `half_width`, `resolution` and `mpe`.

        Any number may be a list with one entry a point.
      properties:
        name:
          description: 'Its name in the model: letters of any script, digits and _.'
          title: Name
          type: string
        readings:
          anyOf:
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - items:
              items:
                anyOf:
                - type: number
                - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                  type: string
              minItems: 1
              type: array
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Repeated readings, or a list of them for each point.
          title: Readings
        pooled_sd:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: A standard deviation of single readings known beforehand; it
            replaces their own.
          title: Pooled Sd
        value:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: The estimate. Decimal text is computed with exactly.
          title: Value
        u:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Standard uncertainty.
          title: U
        U:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Expanded uncertainty, with `k`.
          title: U
        k:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: The coverage factor of `U`.
          title: K
        half_width:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Half the width of a bounded `distribution`.
          title: Half Width
        distribution:
          anyOf:
          - enum:
            - normal
            - t
            - rectangular
            - triangular
            - arcsine
            - trapezoidal
            type: string
          - type: 'null'
          default: null
          description: 'With `u` or `U`: normal (default), or t, which needs `dof`.
            With `half_width`: the others.'
          title: Distribution
        beta:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: A trapezoid's top over its base.
          title: Beta
        resolution:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: One step of a display; rectangular over that step.
          title: Resolution
        mpe:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Maximum permissible error on verification, with `verified`.
          title: Mpe
        verified:
          anyOf:
          - enum:
            - new
            - in_service
            type: string
          - type: 'null'
          default: null
          description: Whether the instrument is newly verified or has been in service
            since.
          title: Verified
        dof:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - items:
              anyOf:
              - anyOf:
                - type: number
                - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                  type: string
              - type: 'null'
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: Degrees of freedom of `u`, `U`, `half_width` or `pooled_sd`;
            infinite if absent or null.
          title: Dof
      required:
      - name
      title: BudgetRequestBudgetInput
      type: object
    BudgetRequestCorrelation:
      additionalProperties: false
      description: The correlation of two inputs, the same at every point.
      properties:
        a:
          description: An input's name.
          title: A
          type: string
        b:
          description: Another input's name.
          title: B
          type: string
        r:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: Correlation coefficient, from -1 to 1.
          title: R
      required:
      - a
      - b
      - r
      title: BudgetRequestCorrelation
      type: object
    BudgetRequestCoverage:
      additionalProperties: false
      description: Either a fixed `k`, or a probability `p` and the `method` that
        finds k.
      properties:
        k:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: A fixed coverage factor.
          title: K
        p:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: Coverage probability; 0.9545 unless given.
          title: P
        method:
          anyOf:
          - enum:
            - student
            - dominant
            - monte_carlo
            type: string
          - type: 'null'
          default: null
          description: 'student (default): the t quantile. dominant: k of one or two
            dominant rectangles, where there are such. monte_carlo: U is half the
            simulated symmetric interval.'
          title: Method
      title: BudgetRequestCoverage
      type: object
    BudgetRequestMonteCarlo:
      additionalProperties: false
      description: Propagation of distributions (JCGM 101), at the coverage's `p`,
        else 0.9545.
      properties:
        trials:
          default: 1000000
          description: Trials a point.
          maximum: 20000000
          minimum: 2
          title: Trials
          type: integer
        seed:
          default: 0
          description: The same seed, the same answer.
          maximum: 18446744073709551615
          minimum: 0
          title: Seed
          type: integer
        interval:
          default: symmetric
          description: Equal probability in both tails, or the shortest interval.
          enum:
          - symmetric
          - shortest
          title: Interval
          type: string
        bins:
          anyOf:
          - maximum: 1000
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: Adds a histogram with this many bins.
          title: Bins
      title: BudgetRequestMonteCarlo
      type: object
    BudgetTable:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        rows:
          type: array
          items:
            $ref: '#/components/schemas/BudgetLine'
        second_order:
          type:
          - object
          - 'null'
          additionalProperties:
            type: string
        u:
          type: string
        dof:
          type: string
        U:
          type: string
          description: Before it is rounded for the certificate or raised to the capability.
      required:
      - U
      - dof
      - rows
      - second_order
      - u
    Calculation:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        kind:
          type: string
        request:
          type: object
          additionalProperties: {}
          description: '`compute/KIND/` answers it with `answer`.'
        answer:
          type: object
          additionalProperties: {}
      required:
      - answer
      - kind
      - request
    CancellationRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - reason
    Cell:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        column:
          type: string
        repeat:
          type: integer
        value:
          type: string
        excluded:
          type: boolean
      required:
      - column
      - excluded
      - repeat
      - value
    Certificate:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
          maxLength: 100
        kind:
          enum:
          - calibration
          - verification
          - rejection
          type: string
          description: |-
            * `calibration` - Calibration certificate
            * `verification` - Verification certificate
            * `rejection` - Notice of rejection
          x-spec-enum-id: 0720f12d96e31076
        status:
          enum:
          - issued
          - superseded
          - withdrawn
          type: string
          x-spec-enum-id: 2bdd002693b42018
          description: |-
            To a customer it is withdrawn, with no `replaced_by`, if its amendment went to another customer.

            * `issued` - Issued
            * `superseded` - Superseded
            * `withdrawn` - Withdrawn
        session:
          type: integer
        instrument:
          type: integer
        customer:
          type:
          - integer
          - 'null'
        performed_on:
          type: string
          format: date
        issued_at:
          type: string
          format: date-time
        verdict:
          type: string
          description: Empty where no conformity is stated.
        pdf_ready:
          type: boolean
          readOnly: true
        pdf_url:
          type: string
          readOnly: true
        dcc_url:
          type: string
          readOnly: true
        verify_url:
          type: string
          readOnly: true
          description: The public page that its QR code leads to.
        replaces:
          type:
          - integer
          - 'null'
        replaced_by:
          type:
          - integer
          - 'null'
        retracted_at:
          type:
          - string
          - 'null'
          format: date-time
        retraction_reason:
          type: string
      required:
      - dcc_url
      - id
      - instrument
      - issued_at
      - kind
      - number
      - pdf_ready
      - pdf_url
      - performed_on
      - replaced_by
      - session
      - verdict
      - verify_url
    CertificateSettings:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number_pattern:
          type: string
          title: Pattern of the numbers
          description: '{count:4} is a running number of at least four digits. It
            starts again at 1 whenever the rest changes. You can also use {prefix},
            {year}, {yy} and {month}.'
          maxLength: 40
        next_number:
          type: string
          readOnly: true
        decimal_mark:
          type: string
          description: A point or a comma.
        paper:
          type: string
          description: A4 or Letter.
        country:
          title: Country code
          description: For the digital certificate, such as EE. Empty means the country
            of the lab's time zone.
          anyOf:
          - type: string
            pattern: ^[A-Z]{2}$
            maxLength: 2
          - type: string
            maxLength: 0
        embeds_record:
          type: boolean
          title: Put the calculation record inside the PDF
          description: With it, anyone can recompute the results, and can read the
            readings, procedures and budgets.
        pictures:
          type: object
          additionalProperties: {}
          readOnly: true
          description: The SHA-256 of each, or null.
        fonts:
          type: array
          items:
            type: object
            additionalProperties: {}
          readOnly: true
        signer:
          type: object
          additionalProperties: {}
          readOnly: true
          description: The public side of the key that signs.
      required:
      - fonts
      - next_number
      - pictures
      - signer
    CertificateSourceRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        file:
          type: string
          format: binary
        roles:
          type: string
          description: 'Columns and their roles: `B=ignore,C=unit`.'
          maxLength: 20000
        profile:
          type: string
          description: A profile's name, or `none`. Else one that fits.
          maxLength: 100
        save_profile:
          type: string
          description: Saves how the table was read, under this name.
          maxLength: 100
        replace_profile:
          type: boolean
          description: Even if that name is for other headings.
        sheet:
          type: string
          minLength: 1
          description: The one sheet of a workbook to read.
          maxLength: 200
        decimal_mark:
          enum:
          - .
          - ','
          type: string
          x-spec-enum-id: c9fd0364d1878ff7
          description: |-
            Where a table leaves it open.

            * `.` - .
            * `,` - ,
      required:
      - file
    CertifiedCurve:
      type: object
      description: The correction Σ coefficients[i]·(x − centre)^i at the indication
        x, all in `unit`.
      properties:
        unit:
          type: string
        low:
          type: string
          examples:
          - '10.010'
        high:
          type: string
          examples:
          - '10.010'
        centre:
          type: string
          examples:
          - '10.010'
        coefficients:
          type: array
          items:
            type: string
            examples:
            - '10.010'
          maxItems: 11
        covariance:
          type: array
          items:
            type: array
            items:
              type: string
              examples:
              - '10.010'
            maxItems: 11
          maxItems: 11
        k:
          type: string
          examples:
          - '10.010'
          description: 2 unless given.
        label:
          type: string
        range:
          type: string
        least_U:
          type: array
          items:
            type: array
            items:
              type: string
              examples:
              - '10.010'
            maxItems: 11
          description: Pairs of x and a floor for U.
          maxItems: 1000
      required:
      - coefficients
      - covariance
      - high
      - low
      - unit
    CertifiedCurveRequest:
      type: object
      description: The correction Σ coefficients[i]·(x − centre)^i at the indication
        x, all in `unit`.
      properties:
        unit:
          type: string
          minLength: 1
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
        centre:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
        coefficients:
          type: array
          items:
            type:
            - string
            - number
            examples:
            - '10.010'
            minLength: 1
          maxItems: 11
        covariance:
          type: array
          items:
            type: array
            items:
              type:
              - string
              - number
              examples:
              - '10.010'
              minLength: 1
            maxItems: 11
          maxItems: 11
        k:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          description: 2 unless given.
        gives:
          type: string
          writeOnly: true
          minLength: 1
          description: '`correction` (default) or `deviation`.'
        label:
          type: string
        range:
          type: string
        least_U:
          type: array
          items:
            type: array
            items:
              type:
              - string
              - number
              examples:
              - '10.010'
              minLength: 1
            maxItems: 11
          description: Pairs of x and a floor for U.
          maxItems: 1000
      required:
      - coefficients
      - covariance
      - high
      - low
      - unit
    CertifiedValue:
      type: object
      description: Give one of `value`, `correction`, `deviation` and `deviation_from_nominal`.
        The answer has the true value.
      properties:
        label:
          type: string
          description: Such as “1 kHz”.
        range:
          type: string
          description: Values are interpolated only within one range.
        nominal:
          type: string
          examples:
          - '10.010'
          description: The nominal value, the setting or the indication.
        value:
          type: string
          examples:
          - '10.010'
          description: The true value there.
        U:
          type: string
          examples:
          - '10.010'
        k:
          type: string
          examples:
          - '10.010'
        dof:
          type: string
          description: Degrees of freedom, or `inf`. Else they follow from k.
        unit:
          type: string
      required:
      - U
      - k
      - nominal
      - unit
    CertifiedValueRequest:
      type: object
      description: Give one of `value`, `correction`, `deviation` and `deviation_from_nominal`.
        The answer has the true value.
      properties:
        label:
          type: string
          description: Such as “1 kHz”.
        range:
          type: string
          minLength: 1
          description: Values are interpolated only within one range.
        nominal:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          description: The nominal value, the setting or the indication.
        value:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          description: The true value there.
        correction:
          type:
          - string
          - number
          examples:
          - '10.010'
          writeOnly: true
          minLength: 1
          description: True value minus `nominal`.
        deviation:
          type:
          - string
          - number
          examples:
          - '10.010'
          writeOnly: true
          minLength: 1
          description: 'Of an instrument: `nominal` minus true value.'
        deviation_from_nominal:
          type:
          - string
          - number
          examples:
          - '10.010'
          writeOnly: true
          minLength: 1
          description: 'Of a material measure: true value minus `nominal`.'
        U:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
        k:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
        dof:
          type: string
          minLength: 1
          description: Degrees of freedom, or `inf`. Else they follow from k.
        unit:
          type: string
          minLength: 1
        figure_unit:
          type: string
          writeOnly: true
          minLength: 1
          description: Of U and of a correction or deviation, if it is not `unit`.
      required:
      - U
      - k
      - nominal
      - unit
    Change:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        what:
          type: string
        old:
          type: string
        new:
          type: string
      required:
      - new
      - old
      - what
    CheckPlan:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        standard:
          type: integer
        name:
          type: string
          title: What is measured
          description: Such as “Ice point”.
          maxLength: 200
        unit:
          type: string
          maxLength: 40
        target:
          type: string
          examples:
          - '10.010'
          title: Expected value
          maxLength: 40
        limit:
          type: string
          examples:
          - '10.010'
          title: Action limit
          description: The largest departure that passes. Warnings begin at two thirds
            of it.
          maxLength: 40
        every_days:
          type:
          - integer
          - 'null'
          maximum: 3660
          minimum: 1
          title: Days between checks
        vouches:
          type: boolean
          title: A pass vouches for the whole standard
          description: If the standard is later found faulty, work before the last
            pass is then not in doubt.
      required:
      - id
      - limit
      - name
      - standard
      - target
      - unit
    CheckPlanRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        name:
          type: string
          minLength: 1
          title: What is measured
          description: Such as “Ice point”.
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        target:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Expected value
          maxLength: 40
        limit:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Action limit
          description: The largest departure that passes. Warnings begin at two thirds
            of it.
          maxLength: 40
        every_days:
          type:
          - integer
          - 'null'
          maximum: 3660
          minimum: 1
          title: Days between checks
        vouches:
          type: boolean
          title: A pass vouches for the whole standard
          description: If the standard is later found faulty, work before the last
            pass is then not in doubt.
      required:
      - limit
      - name
      - standard
      - target
      - unit
    CheckResult:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        plan:
          type: integer
        performed_on:
          type: string
          format: date
          title: Day
        value:
          type: string
          examples:
          - '10.010'
          title: Measured value
          maxLength: 40
        note:
          type: string
          maxLength: 500
        target:
          type: string
          examples:
          - '10.010'
          readOnly: true
        limit:
          type: string
          examples:
          - '10.010'
          readOnly: true
        passed:
          type: boolean
          readOnly: true
        performed_by:
          type: integer
          readOnly: true
      required:
      - id
      - limit
      - passed
      - performed_by
      - plan
      - target
      - value
    CheckResultRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        plan:
          type: integer
        performed_on:
          type: string
          format: date
          title: Day
        value:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Measured value
          maxLength: 40
        note:
          type: string
          maxLength: 500
      required:
      - plan
      - value
    ChoiceQuestion:
      type: object
      description: Several ranges of a standard, or several scope lines, fit some
        points.
      properties:
        key:
          type: string
          description: Answer under this key in `choices`, of the section or of a
            point.
        title:
          type: string
        options:
          type: array
          items:
            type: string
        open_points:
          type: array
          items:
            type: integer
          readOnly: true
          description: These have no U until it is answered.
      required:
      - key
      - open_points
      - options
      - title
    ChosenPasswordRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        user:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
          description: The number in the link.
        token:
          type: string
          minLength: 1
          description: The last part of the link.
          maxLength: 100
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
      required:
      - password
      - token
      - user
    ComparedPoint:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        label:
          type:
          - string
          - 'null'
        value:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
        U:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
        reference:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
        U_reference:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
        unit:
          type:
          - string
          - 'null'
        nominal:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
          description: Only where `value` and `reference` are deviations from it.
    ComparedPointRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        label:
          type:
          - string
          - 'null'
        value:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
        U:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
        reference:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
        U_reference:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
        unit:
          type:
          - string
          - 'null'
        nominal:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
          description: Only where `value` and `reference` are deviations from it.
    ComparedResult:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        deviation:
          type: string
          examples:
          - '10.010'
        U:
          type: string
          examples:
          - '10.010'
        verdict:
          type:
          - string
          - 'null'
      required:
      - U
      - deviation
      - verdict
    Comparison:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          enum:
          - force_machine
          - interlaboratory
          type: string
          description: |-
            * `force_machine` - Link-up of a force machine
            * `interlaboratory` - Interlaboratory comparison
          x-spec-enum-id: c07c5e5211f555a9
        title:
          type: string
          maxLength: 200
        item:
          type: string
          description: The machine, or what was circulated, with its number.
          maxLength: 200
        reference_laboratory:
          type: string
          description: Who gave the reference values.
          maxLength: 200
        performed_on:
          type:
          - string
          - 'null'
          format: date
          title: Date of measurement
        remarks:
          type: string
          description: Printed on the report.
          maxLength: 4000
        machine_type:
          enum:
          - deadweight
          - amplified
          - reference_transducer
          - ''
          type: string
          description: |-
            * `deadweight` - Deadweight
            * `amplified` - Lever or hydraulic amplification
            * `reference_transducer` - Reference transducer
          x-spec-enum-id: 08f36cc39a1362a8
          title: Type of machine
        force_unit:
          type: string
          title: Unit of force
          maxLength: 40
        mass_half_width:
          type: string
          examples:
          - '10.010'
          title: Mass of the weights, relative half-width
          maxLength: 40
        gravity_half_width:
          type: string
          examples:
          - '10.010'
          title: Local gravity, relative half-width
          maxLength: 40
        air_density:
          type: string
          examples:
          - '10.010'
          title: Density of air in kg/m³
          maxLength: 40
        air_density_half_width:
          type: string
          examples:
          - '10.010'
          title: Density of air, relative half-width
          maxLength: 40
        weight_density:
          type: string
          examples:
          - '10.010'
          title: Density of the weights in kg/m³
          maxLength: 40
        weight_density_half_width:
          type: string
          examples:
          - '10.010'
          title: Density of the weights, relative half-width
          maxLength: 40
        ratio_half_width:
          type: string
          examples:
          - '10.010'
          title: Amplification ratio, relative half-width
          maxLength: 40
        w_reference:
          type: string
          examples:
          - '10.010'
          title: Reference transducer, relative standard uncertainty
          maxLength: 40
        reference_drift_half_width:
          type: string
          examples:
          - '10.010'
          title: Drift of the reference transducer, relative half-width
          maxLength: 40
        temperature_half_width:
          type: string
          examples:
          - '10.010'
          title: Effect of temperature, relative half-width
          maxLength: 40
        compensation:
          type: string
          examples:
          - '10.010'
          description: 'The part of the relative deviation that is corrected by computation,
            with its sign: -1.5e-4.'
          maxLength: 40
        capability:
          type: string
          examples:
          - '10.010'
          title: Claimed capability
          description: The relative expanded uncertainty that the lab means to claim,
            such as 1e-4.
          maxLength: 40
        transfer_standards:
          type: array
          items:
            $ref: '#/components/schemas/TransferStandard'
          description: Replaces the whole list.
        points:
          type: array
          items:
            $ref: '#/components/schemas/ComparedPoint'
          description: Replaces the whole list.
        state:
          enum:
          - draft
          - submitted
          - approved
          - cancelled
          type: string
          description: |-
            * `draft` - Draft
            * `submitted` - Submitted
            * `approved` - Approved
            * `cancelled` - Cancelled
          x-spec-enum-id: e2c3b56b75e4f80d
          readOnly: true
        version:
          type: integer
          readOnly: true
        comment:
          type: string
          readOnly: true
          description: Why it was returned or cancelled.
        verdict:
          type:
          - string
          - 'null'
          readOnly: true
          description: satisfactory or unsatisfactory.
        report:
          oneOf:
          - $ref: '#/components/schemas/ComparisonReport'
          - type: 'null'
          readOnly: true
      required:
      - comment
      - id
      - kind
      - report
      - state
      - title
      - verdict
      - version
    ComparisonReasonRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - reason
    ComparisonReport:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number:
          type: string
        status:
          type: string
          description: issued or withdrawn.
        issued_at:
          type: string
          format: date-time
        retracted_at:
          type:
          - string
          - 'null'
          format: date-time
        retraction_reason:
          type: string
        approved_by:
          type: integer
        pdf_url:
          type:
          - string
          - 'null'
          readOnly: true
          description: Null until a worker has made it.
        pdf_state:
          type: string
          readOnly: true
          description: queued, running, done or failed.
      required:
      - approved_by
      - issued_at
      - number
      - pdf_state
      - pdf_url
      - retracted_at
      - retraction_reason
      - status
    ComparisonReportRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number:
          type: string
          minLength: 1
        status:
          type: string
          minLength: 1
          description: issued or withdrawn.
        issued_at:
          type: string
          format: date-time
        retracted_at:
          type:
          - string
          - 'null'
          format: date-time
        retraction_reason:
          type: string
        approved_by:
          type: integer
      required:
      - approved_by
      - issued_at
      - number
      - retracted_at
      - retraction_reason
      - status
    ComparisonRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        kind:
          enum:
          - force_machine
          - interlaboratory
          type: string
          description: |-
            * `force_machine` - Link-up of a force machine
            * `interlaboratory` - Interlaboratory comparison
          x-spec-enum-id: c07c5e5211f555a9
        title:
          type: string
          minLength: 1
          maxLength: 200
        item:
          type: string
          description: The machine, or what was circulated, with its number.
          maxLength: 200
        reference_laboratory:
          type: string
          description: Who gave the reference values.
          maxLength: 200
        performed_on:
          type:
          - string
          - 'null'
          format: date
          title: Date of measurement
        remarks:
          type: string
          description: Printed on the report.
          maxLength: 4000
        machine_type:
          enum:
          - deadweight
          - amplified
          - reference_transducer
          - ''
          type: string
          description: |-
            * `deadweight` - Deadweight
            * `amplified` - Lever or hydraulic amplification
            * `reference_transducer` - Reference transducer
          x-spec-enum-id: 08f36cc39a1362a8
          title: Type of machine
        force_unit:
          type: string
          title: Unit of force
          maxLength: 40
        mass_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Mass of the weights, relative half-width
          maxLength: 40
        gravity_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Local gravity, relative half-width
          maxLength: 40
        air_density:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of air in kg/m³
          maxLength: 40
        air_density_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of air, relative half-width
          maxLength: 40
        weight_density:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of the weights in kg/m³
          maxLength: 40
        weight_density_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of the weights, relative half-width
          maxLength: 40
        ratio_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Amplification ratio, relative half-width
          maxLength: 40
        w_reference:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Reference transducer, relative standard uncertainty
          maxLength: 40
        reference_drift_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Drift of the reference transducer, relative half-width
          maxLength: 40
        temperature_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Effect of temperature, relative half-width
          maxLength: 40
        compensation:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: 'The part of the relative deviation that is corrected by computation,
            with its sign: -1.5e-4.'
          maxLength: 40
        capability:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Claimed capability
          description: The relative expanded uncertainty that the lab means to claim,
            such as 1e-4.
          maxLength: 40
        transfer_standards:
          type: array
          items:
            $ref: '#/components/schemas/TransferStandardRequest'
          description: Replaces the whole list.
          maxItems: 10
        points:
          type: array
          items:
            $ref: '#/components/schemas/ComparedPointRequest'
          description: Replaces the whole list.
          maxItems: 200
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - kind
      - title
    ComparisonResult:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        verdict:
          type:
          - string
          - 'null'
        least_capability:
          type:
          - string
          - 'null'
        limiting_step:
          type:
          - object
          - 'null'
          additionalProperties: {}
        transfer_standards:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: As entered; each complete one with its steps' figures, and
            its `force_machine` `calculation`.
        points:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: As entered; each complete one with `difference`, `U_difference`,
            `En` and `verdict`.
        obstacles:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: What is needed before it is submitted.
        warnings:
          type: array
          items:
            type: object
            additionalProperties: {}
        scope_lines:
          type: array
          items:
            type: object
            additionalProperties: {}
          readOnly: true
          description: 'Once it is approved: lines that `adopt` would take.'
      required:
      - least_capability
      - limiting_step
      - obstacles
      - scope_lines
      - verdict
      - warnings
    ComparisonReturnRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        comment:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - comment
    ConformityAnswer:
      properties:
        verdict:
          enum:
          - pass
          - conditional_pass
          - undecided
          - conditional_fail
          - fail
          title: Verdict
          type: string
        acceptance:
          anyOf:
          - $ref: '#/components/schemas/ConformityAnswerAcceptance'
          - type: 'null'
        conformance_probability:
          title: Conformance Probability
          type: number
        tur:
          anyOf:
          - type: number
          - type: 'null'
          title: Tur
        global:
          $ref: '#/components/schemas/ConformityAnswerGlobalRisks'
        warnings:
          items:
            $ref: '#/components/schemas/ConformityAnswerCaution'
          title: Warnings
          type: array
      required:
      - verdict
      - acceptance
      - conformance_probability
      - tur
      - warnings
      title: ConformityAnswer
      type: object
    ConformityAnswerAcceptance:
      description: The values that pass. A side without a limit is null.
      properties:
        lower:
          anyOf:
          - type: number
          - type: 'null'
          title: Lower
        upper:
          anyOf:
          - type: number
          - type: 'null'
          title: Upper
      required:
      - lower
      - upper
      title: ConformityAnswerAcceptance
      type: object
    ConformityAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: ConformityAnswerCaution
      type: object
    ConformityAnswerGlobalRisks:
      description: 'Joint probabilities: that an item is out of tolerance and passes;
        that it is in tolerance and does not.'
      properties:
        false_accept:
          title: False Accept
          type: number
        false_reject:
          title: False Reject
          type: number
      required:
      - false_accept
      - false_reject
      title: ConformityAnswerGlobalRisks
      type: object
    ConformityRequest:
      additionalProperties: false
      description: Decide whether a measured value conforms to a tolerance.
      properties:
        value:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The measured value or deviation, unrounded. Decimal text is
            exact.
          title: Value
        u:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: Its standard uncertainty. Give either u or U.
          title: U
        U:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: Its expanded uncertainty. Give either u or U.
          title: U
        k:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 2.0
          description: 'The coverage factor: U = k·u.'
          title: K
        mpe:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: 'The maximum permissible error: the limits are −mpe and +mpe.'
          title: Mpe
        lower:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The lower tolerance limit, in place of mpe. Null for none.
          title: Lower
        upper:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The upper tolerance limit, in place of mpe. Null for none.
          title: Upper
        rule:
          default: simple
          description: The decision rule.
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          title: Rule
          type: string
        r:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 1.0
          description: The guard band is r·U under guarded, four_zone and iso_14253.
            Only guarded takes r < 0.
          title: R
        q:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 3.0
          description: Under verification, U may be at most the limit over q.
          title: Q
        minimum:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 0.95
          description: Under probability, the least conformance probability that passes.
          title: Minimum
        acceptance:
          anyOf:
          - $ref: '#/components/schemas/ConformityRequestOwnAcceptance'
          - type: 'null'
          default: null
          description: Acceptance limits that replace the rule.
        process:
          anyOf:
          - $ref: '#/components/schemas/ConformityRequestProcess'
          - type: 'null'
          default: null
          description: The population of items, to get the global risks.
      required:
      - value
      title: ConformityRequest
      type: object
    ConformityRequestOwnAcceptance:
      additionalProperties: false
      description: Acceptance limits of the caller's own. A value on one of them passes.
      properties:
        lower:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The least value that passes.
          title: Lower
        upper:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The greatest value that passes.
          title: Upper
      title: ConformityRequestOwnAcceptance
      type: object
    ConformityRequestProcess:
      additionalProperties: false
      description: 'The normal population that the items come from: `mean` and `sd`,
        or `in_tolerance_probability`.'
      properties:
        mean:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The mean of the items' true values.
          title: Mean
        sd:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The standard deviation of the items' true values.
          title: Sd
        in_tolerance_probability:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The true share of items in tolerance, for a process centred
            between two limits.
          title: In Tolerance Probability
      title: ConformityRequestProcess
      type: object
    Corrected:
      type: object
      description: All figures are in `unit`.
      properties:
        section:
          type: integer
        unit:
          type: string
        indication:
          type: string
        repeats:
          type: integer
        correction:
          type: string
        value:
          type: string
          description: The indication plus the correction.
        U:
          type: string
          description: Of `value`.
        value_uncorrected:
          type: string
          description: The indication, rounded to `U_uncorrected`.
        U_uncorrected:
          type: string
          description: Of the indication, for a user who does not correct it.
        k:
          type: string
        method:
          type: string
          description: '`curve` or `interpolation`.'
        low:
          type: string
          description: The start of the calibrated range.
        high:
          type: string
        u_interpolation:
          type: string
          description: The standard uncertainty of interpolating, or of a curve's
            misfit.
        u_hysteresis:
          type: string
          description: That of not knowing the direction.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        calculation:
          allOf:
          - $ref: '#/components/schemas/Calculation'
          description: In the certificate's `result_unit`.
      required:
      - U
      - U_uncorrected
      - calculation
      - correction
      - high
      - indication
      - k
      - low
      - method
      - repeats
      - section
      - u_hysteresis
      - u_interpolation
      - unit
      - value
      - value_uncorrected
      - warnings
    CurveAnswer:
      description: An index of a coefficient is its power of x. Residuals are y minus
        the curve; `residual_sd` is unweighted.
      properties:
        coefficients:
          items:
            type: number
          title: Coefficients
          type: array
        u_coefficients:
          items:
            type: number
          title: U Coefficients
          type: array
        covariance:
          items:
            items:
              type: number
            type: array
          title: Covariance
          type: array
        residuals:
          items:
            type: number
          title: Residuals
          type: array
        residual_sd:
          anyOf:
          - type: number
          - type: 'null'
          title: Residual Sd
        chi_squared:
          anyOf:
          - type: number
          - type: 'null'
          title: Chi Squared
        dof:
          title: Dof
          type: integer
        at:
          items:
            $ref: '#/components/schemas/CurveAnswerEstimate'
          title: At
          type: array
        inverse_at:
          items:
            $ref: '#/components/schemas/CurveAnswerEstimate'
          title: Inverse At
          type: array
        printed:
          $ref: '#/components/schemas/CurveAnswerPrinted'
        warnings:
          items:
            $ref: '#/components/schemas/CurveAnswerCaution'
          title: Warnings
          type: array
      required:
      - coefficients
      - u_coefficients
      - covariance
      - residuals
      - residual_sd
      - chi_squared
      - dof
      - at
      - inverse_at
      - printed
      - warnings
      title: CurveAnswer
      type: object
    CurveAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: CurveAnswerCaution
      type: object
    CurveAnswerEstimate:
      description: A value from the curve, and the standard uncertainty that the curve
        alone gives it.
      properties:
        value:
          title: Value
          type: number
        u:
          title: U
          type: number
      required:
      - value
      - u
      title: CurveAnswerEstimate
      type: object
    CurveAnswerPrinted:
      description: The formula for a certificate, Σ coefficients[j]·(x − centre)^j,
        in plain decimal text.
      properties:
        centre:
          title: Centre
          type: string
        coefficients:
          items:
            type: string
          title: Coefficients
          type: array
      required:
      - centre
      - coefficients
      title: CurveAnswerPrinted
      type: object
    CurveRequest:
      additionalProperties: false
      description: Fit a polynomial to points.
      properties:
        x:
          description: The points' x, in any order.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 10000
          minItems: 1
          title: X
          type: array
        y:
          description: The points' y.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 10000
          minItems: 1
          title: Y
          type: array
        degree:
          description: The highest power of x.
          maximum: 10
          minimum: 0
          title: Degree
          type: integer
        method:
          description: 'ols: equal weights, uncertainty from the residuals. wls: weights
            1/u_y². gls: the full covariance of y. wtls: uncertainty in x and in y.'
          enum:
          - ols
          - wls
          - gls
          - wtls
          title: Method
          type: string
        u_y:
          anyOf:
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            maxItems: 10000
            type: array
          - type: 'null'
          default: null
          description: 'For wls and wtls: the part of each y''s uncertainty that is
            its own.'
          title: U Y
        u_x:
          anyOf:
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            maxItems: 10000
            type: array
          - type: 'null'
          default: null
          description: 'For wtls: the standard uncertainty of each x; 0 where x is
            exact.'
          title: U X
        cov_y:
          anyOf:
          - items:
              items:
                anyOf:
                - type: number
                - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                  type: string
              maxItems: 500
              type: array
            maxItems: 500
            type: array
          - type: 'null'
          default: null
          description: 'For gls: the whole covariance matrix of y.'
          title: Cov Y
        cov_shared:
          anyOf:
          - items:
              items:
                anyOf:
                - type: number
                - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                  type: string
              maxItems: 500
              type: array
            maxItems: 500
            type: array
          - type: 'null'
          default: null
          description: 'For ols, wls and wtls: the covariance of the errors that the
            y share, such as the standard''s. It widens the band and leaves the coefficients
            as they are.'
          title: Cov Shared
        intercept:
          default: true
          description: False forces the curve through the origin.
          title: Intercept
          type: boolean
        at:
          default: []
          description: Values of x at which to evaluate the curve.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 10000
          title: At
          type: array
        inverse_at:
          default: []
          description: Values of y for which to find x.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 1000
          title: Inverse At
          type: array
      required:
      - x
      - y
      - degree
      - method
      title: CurveRequest
      type: object
    CurveValue:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        indication:
          type: string
        correction:
          type: string
        U:
          type: string
      required:
      - U
      - correction
      - indication
    Customer:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        address:
          type: string
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        prints_due_date:
          type: boolean
          title: Has agreed to due dates on certificates and labels
          description: Without the customer's agreement, ISO/IEC 17025 allows no interval
            on either.
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type: string
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type: string
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: Codes `twin` and `merged`. Empty in a list.
      required:
      - id
      - name
      - warnings
    CustomerNoticeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        certificates:
          type: array
          items:
            type: integer
            maximum: 9223372036854775807
            minimum: 1
            format: int64
          description: Those whose results change, unless given.
          maxItems: 10000
        message:
          type: string
          default: ''
          maxLength: 4000
    CustomerRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        address:
          type: string
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        prints_due_date:
          type: boolean
          title: Has agreed to due dates on certificates and labels
          description: Without the customer's agreement, ISO/IEC 17025 allows no interval
            on either.
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
      required:
      - name
    Delivery:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        webhook:
          type: integer
        topic:
          type: string
          maxLength: 40
        message_id:
          type: string
          maxLength: 40
        body:
          type: string
        state:
          enum:
          - queued
          - done
          - failed
          type: string
          description: |-
            * `queued` - Waiting
            * `done` - Delivered
            * `failed` - Given up
          x-spec-enum-id: b782a00be057e6d0
        made_at:
          type: string
          format: date-time
        due_at:
          type:
          - string
          - 'null'
          format: date-time
        attempts:
          type: array
          items:
            $ref: '#/components/schemas/DeliveryAttempt'
      required:
      - attempts
      - body
      - id
      - message_id
      - topic
      - webhook
    DeliveryAttempt:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        at:
          type: string
          format: date-time
        status:
          type:
          - integer
          - 'null'
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        problem:
          type: string
          maxLength: 200
    Differences:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        lines:
          type: array
          items:
            type: string
          description: A unified diff of the two files.
      required:
      - lines
    DriftRate:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        value:
          type: string
          examples:
          - '10.010'
        U:
          type: string
          examples:
          - '10.010'
          description: At k = 2.
        significant:
          type: boolean
      required:
      - U
      - significant
      - value
    Due:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        type:
          type: integer
        serial_number:
          type: string
          maxLength: 100
        asset_tag:
          type: string
          maxLength: 100
        owner:
          type:
          - integer
          - 'null'
          description: Empty for the lab's own.
        interval:
          type:
          - integer
          - 'null'
          minimum: 1
          description: In `interval_unit`.
        interval_unit:
          enum:
          - days
          - weeks
          - months
          - years
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 723c79b0f93525d3
          description: |-
            Needs `interval`.

            * `days` - days
            * `weeks` - weeks
            * `months` - months
            * `years` - years
        interval_months:
          type:
          - integer
          - 'null'
          maximum: 600
          minimum: 1
          description: For days and weeks, the nearest whole months and at least 1.
            Sending that back changes nothing.
        calibrated_on:
          type:
          - string
          - 'null'
          format: date
          readOnly: true
        due_on:
          type: string
          format: date
        due_is_fixed:
          type: boolean
          readOnly: true
      required:
      - calibrated_on
      - due_is_fixed
      - due_on
      - id
      - serial_number
      - type
    DuePage:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Due'
        next:
          type:
          - string
          - 'null'
          format: uri
      required:
      - next
      - results
    DuePolicy:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        month_end:
          type: boolean
          title: Instruments fall due at the end of a month
          description: Otherwise on the same day of the month as they were calibrated.
        notice_days:
          type: integer
          maximum: 366
          minimum: 0
          title: Days of notice
          description: A digest lists what is overdue, and what falls due within this
            time.
        staff_digest:
          enum:
          - never
          - daily
          - weekly
          - monthly
          type: string
          description: |-
            * `never` - Never
            * `daily` - Every day
            * `weekly` - Every week
            * `monthly` - Every month
          x-spec-enum-id: 454d75a4756ed02d
          title: Digest for staff
        customer_digest:
          enum:
          - never
          - daily
          - weekly
          - monthly
          type: string
          description: |-
            * `never` - Never
            * `daily` - Every day
            * `weekly` - Every week
            * `monthly` - Every month
          x-spec-enum-id: 454d75a4756ed02d
          title: Digest for customers who want one
    Effect:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
        points:
          type: array
          items:
            $ref: '#/components/schemas/RecomputedPoint'
        notified_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
          description: When word of it last reached the customer.
        outcome:
          enum:
          - flips
          - moves
          - widens
          - unknown
          - within
          type: string
          description: |-
            * `flips` - A verdict changes
            * `moves` - Moves by more than U
            * `widens` - U was too small
            * `unknown` - Cannot be recomputed
            * `within` - Stays within U
          x-spec-enum-id: 3da87d28ff95d154
        problem:
          type: string
        verdict:
          type: string
          maxLength: 20
        incident:
          type: integer
        certificate:
          type: integer
        amendment:
          type:
          - integer
          - 'null'
      required:
      - certificate
      - id
      - incident
      - notified_at
      - number
      - outcome
      - points
    EntriesRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        readings:
          type: array
          items:
            $ref: '#/components/schemas/EntryRequest'
          maxItems: 20000
          minItems: 1
        reason:
          type: string
          minLength: 1
          default: ''
          description: For entries without their own. Needed to change submitted readings.
          maxLength: 2000
      required:
      - readings
    EntryRequest:
      type: object
      description: Either a point's `values`, or one cell by its `repeat`.
      properties:
        point:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        column:
          type: string
          minLength: 1
          default: ''
          description: Needed where the procedure has several.
        values:
          type: array
          items:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: From the first reading, or from `repeat`.
          maxItems: 100
          minItems: 1
        repeat:
          type: integer
          maximum: 100
          minimum: 1
        value:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: Empty clears the cell.
        excluded:
          type: boolean
          description: It stays on record but does not count.
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - point
    FileEntryRequest:
      type: object
      description: A readings file, with any of the options that docs/readings-files.md
        lists.
      properties:
        sheet:
          type: string
          maxLength: 2000
        encoding:
          type: string
          maxLength: 2000
        separator:
          type: string
          maxLength: 2000
        layout:
          type: string
          maxLength: 2000
        decimal:
          type: string
          maxLength: 2000
        nominal_column:
          type: string
          maxLength: 2000
        nominal:
          type: string
          maxLength: 2000
        reading_columns:
          type: string
          maxLength: 2000
        series:
          type: string
          maxLength: 2000
        label_columns:
          type: string
          maxLength: 2000
        unit:
          type: string
          maxLength: 2000
        repeats:
          type: string
          maxLength: 2000
        hidden:
          type: string
          maxLength: 2000
        skip_rows:
          type: string
          maxLength: 2000
        roles:
          type: string
          description: 'Columns and their roles: `B=ignore,C=unit`.'
          maxLength: 20000
        only:
          type: string
          maxLength: 2000
        function:
          type: string
          maxLength: 2000
        range:
          type: string
          maxLength: 2000
        existing:
          type: string
          maxLength: 2000
        unlisted:
          type: string
          maxLength: 2000
        fewer:
          type: string
          maxLength: 2000
        profile:
          type: string
          description: A profile's name, or `none`. Else one that fits.
          maxLength: 100
        file:
          type: string
          format: binary
        save_profile:
          type: string
          description: Saves how the table was read, under this name.
          maxLength: 100
        replace_profile:
          type: boolean
          description: Even if that name is for other headings.
        section:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
          description: Needed where the session has several.
        reason:
          type: string
          minLength: 1
          default: ''
          description: Needed to change submitted readings.
          maxLength: 2000
      required:
      - file
    FileRequest:
      type: object
      description: A readings file, with any of the options that docs/readings-files.md
        lists.
      properties:
        sheet:
          type: string
          maxLength: 2000
        encoding:
          type: string
          maxLength: 2000
        separator:
          type: string
          maxLength: 2000
        layout:
          type: string
          maxLength: 2000
        decimal:
          type: string
          maxLength: 2000
        nominal_column:
          type: string
          maxLength: 2000
        nominal:
          type: string
          maxLength: 2000
        reading_columns:
          type: string
          maxLength: 2000
        series:
          type: string
          maxLength: 2000
        label_columns:
          type: string
          maxLength: 2000
        unit:
          type: string
          maxLength: 2000
        repeats:
          type: string
          maxLength: 2000
        hidden:
          type: string
          maxLength: 2000
        skip_rows:
          type: string
          maxLength: 2000
        roles:
          type: string
          description: 'Columns and their roles: `B=ignore,C=unit`.'
          maxLength: 20000
        only:
          type: string
          maxLength: 2000
        function:
          type: string
          maxLength: 2000
        range:
          type: string
          maxLength: 2000
        existing:
          type: string
          maxLength: 2000
        unlisted:
          type: string
          maxLength: 2000
        fewer:
          type: string
          maxLength: 2000
        profile:
          type: string
          description: A profile's name, or `none`. Else one that fits.
          maxLength: 100
        file:
          type: string
          format: binary
        save_profile:
          type: string
          description: Saves how the table was read, under this name.
          maxLength: 100
        replace_profile:
          type: boolean
          description: Even if that name is for other headings.
        section:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
          description: Needed where the session has several.
      required:
      - file
    Finding:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: string
          description: To approve, list it in `acknowledge`.
        code:
          type: string
        text:
          type: string
        blocks:
          type: boolean
          description: It must be mended or waited for, and cannot be acknowledged.
        section:
          type:
          - integer
          - 'null'
        points:
          type: array
          items:
            type: integer
        field:
          type: string
      required:
      - blocks
      - code
      - field
      - id
      - points
      - section
      - text
    FittedCurve:
      type: object
      description: The correction as a polynomial in the indication.
      properties:
        degree:
          type: integer
        method:
          type: string
        formula:
          type: object
          additionalProperties: {}
          description: As `printed` in the answer of `compute/curve/`.
        low:
          type:
          - string
          - 'null'
        high:
          type:
          - string
          - 'null'
        k:
          type: string
        table:
          type: array
          items:
            $ref: '#/components/schemas/CurveValue'
        suggested_degree:
          type:
          - integer
          - 'null'
        dof:
          type: integer
        residual_sd:
          type:
          - string
          - 'null'
        chi_squared:
          type:
          - string
          - 'null'
        residuals:
          type: array
          items:
            $ref: '#/components/schemas/Residual'
        band:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: Indication, correction, U; unrounded.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        calculation:
          $ref: '#/components/schemas/Calculation'
      required:
      - band
      - calculation
      - chi_squared
      - degree
      - dof
      - formula
      - high
      - k
      - low
      - method
      - residual_sd
      - residuals
      - suggested_degree
      - table
      - warnings
    ForceMachineAnswer:
      description: A claimed capability must exceed `least_capability`.
      properties:
        steps:
          items:
            $ref: '#/components/schemas/ForceMachineAnswerStepAnswer'
          title: Steps
          type: array
        least_capability:
          title: Least Capability
          type: number
        warnings:
          items:
            $ref: '#/components/schemas/ForceMachineAnswerCaution'
          title: Warnings
          type: array
      required:
      - steps
      - least_capability
      - warnings
      title: ForceMachineAnswer
      type: object
    ForceMachineAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: ForceMachineAnswerCaution
      type: object
    ForceMachineAnswerRow:
      description: A row of the budget, as in Sawla's tables 2 and 3. A normal input
        has no half-width.
      properties:
        name:
          title: Name
          type: string
        half_width:
          anyOf:
          - type: number
          - type: 'null'
          title: Half Width
        distribution:
          enum:
          - normal
          - rectangular
          - triangular
          title: Distribution
          type: string
        w:
          title: W
          type: number
        sensitivity:
          title: Sensitivity
          type: number
        contribution:
          title: Contribution
          type: number
      required:
      - name
      - half_width
      - distribution
      - w
      - sensitivity
      - contribution
      title: ForceMachineAnswerRow
      type: object
    ForceMachineAnswerStepAnswer:
      description: '`force` is the realised force. Means, spreads and each machine''s
        own hysteresis are in the readings'' unit.'
      properties:
        nominal_force:
          title: Nominal Force
          type: number
        force:
          title: Force
          type: number
        standard_mean:
          title: Standard Mean
          type: number
        machine_mean:
          title: Machine Mean
          type: number
        standard_spread:
          title: Standard Spread
          type: number
        machine_spread:
          title: Machine Spread
          type: number
        standard_hysteresis:
          anyOf:
          - type: number
          - type: 'null'
          title: Standard Hysteresis
        machine_hysteresis:
          anyOf:
          - type: number
          - type: 'null'
          title: Machine Hysteresis
        relative_deviation:
          title: Relative Deviation
          type: number
        remaining_deviation:
          title: Remaining Deviation
          type: number
        hysteresis:
          anyOf:
          - type: number
          - type: 'null'
          title: Hysteresis
        budget:
          additionalProperties:
            type: number
          title: Budget
          type: object
        rows:
          items:
            $ref: '#/components/schemas/ForceMachineAnswerRow'
          title: Rows
          type: array
        w:
          title: W
          type: number
        W:
          title: W
          type: number
        En:
          title: En
          type: number
        En_capability:
          anyOf:
          - type: number
          - type: 'null'
          title: En Capability
      required:
      - nominal_force
      - force
      - standard_mean
      - machine_mean
      - standard_spread
      - machine_spread
      - standard_hysteresis
      - machine_hysteresis
      - relative_deviation
      - remaining_deviation
      - hysteresis
      - budget
      - rows
      - w
      - W
      - En
      - En_capability
      title: ForceMachineAnswerStepAnswer
      type: object
    ForceMachineRequest:
      additionalProperties: false
      description: Evaluate a force calibration machine against a force standard machine,
        with one transfer standard.
      properties:
        type:
          description: How the force is made.
          enum:
          - deadweight
          - amplified
          - reference_transducer
          title: Type
          type: string
        relative_half_widths:
          $ref: '#/components/schemas/ForceMachineRequestHalfWidths'
          description: What is known of the machine and the transfer standard.
        air_density:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The density of air, for a machine with weights.
          title: Air Density
        weight_density:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The density of the weights, in the same unit.
          title: Weight Density
        w_reference:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The reference transducer's relative standard uncertainty.
          title: W Reference
        w_realization:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The standard machine's relative standard uncertainty.
          title: W Realization
        compensation:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 0.0
          description: The part of the relative deviation that is corrected by computation.
          title: Compensation
        capability:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The relative expanded uncertainty that the lab claims.
          title: Capability
        steps:
          description: The force steps.
          items:
            $ref: '#/components/schemas/ForceMachineRequestStep'
          maxItems: 200
          minItems: 1
          title: Steps
          type: array
      required:
      - type
      - relative_half_widths
      - w_realization
      - steps
      title: ForceMachineRequest
      type: object
    ForceMachineRequestHalfWidths:
      additionalProperties: false
      description: Relative half-widths of rectangular distributions. Give those that
        the machine's type has, 0 if negligible.
      properties:
        mass:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The mass of the weights (deadweight, amplified).
          title: Mass
        gravity:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: Local gravity (deadweight, amplified).
          title: Gravity
        air_density:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The density of air (deadweight, amplified).
          title: Air Density
        weight_density:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The density of the weights (deadweight, amplified).
          title: Weight Density
        ratio:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The lever's or the hydraulic ratio (amplified).
          title: Ratio
        reference_drift:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The drift of the reference transducer.
          title: Reference Drift
        temperature:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The effect of temperature on the reference transducer.
          title: Temperature
        transfer_drift:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The drift of the transfer standard between the two machines.
          title: Transfer Drift
      required:
      - transfer_drift
      title: ForceMachineRequestHalfWidths
      type: object
    ForceMachineRequestStep:
      additionalProperties: false
      description: What the transfer standard read at one force.
      properties:
        force:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The nominal force.
          title: Force
        standard:
          description: Rising readings in the standard machine, one a rotational position.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 100
          minItems: 2
          title: Standard
          type: array
        machine:
          description: Rising readings in the machine under test, one a rotational
            position.
          items:
            anyOf:
            - type: number
            - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
              type: string
          maxItems: 100
          minItems: 2
          title: Machine
          type: array
        standard_return:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The falling reading in the standard machine.
          title: Standard Return
        machine_return:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The falling reading in the machine under test.
          title: Machine Return
      required:
      - force
      - standard
      - machine
      title: ForceMachineRequestStep
      type: object
    ForceStep:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        force:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
        standard:
          type: array
          items:
            type:
            - string
            - 'null'
            examples:
            - '10.010'
          description: Rising readings in the standard machine, one a rotational position.
          maxItems: 12
        machine:
          type: array
          items:
            type:
            - string
            - 'null'
            examples:
            - '10.010'
          description: Rising readings in the machine under test, one a rotational
            position.
          maxItems: 12
        standard_return:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
          description: The falling reading, in the first position.
        machine_return:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
          description: The falling reading, in the first position.
    ForceStepRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        force:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
        standard:
          type: array
          items:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: Rising readings in the standard machine, one a rotational position.
          maxItems: 12
        machine:
          type: array
          items:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: Rising readings in the machine under test, one a rotational
            position.
          maxItems: 12
        standard_return:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
          description: The falling reading, in the first position.
        machine_return:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
          description: The falling reading, in the first position.
    HistoryEntry:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        day:
          type: string
          format: date
        number:
          type: string
        deviation:
          type: string
          examples:
          - '10.010'
          description: As found.
        as_left:
          type: string
          examples:
          - '10.010'
          description: Empty without an adjustment.
        U:
          type: string
          examples:
          - '10.010'
      required:
      - U
      - as_left
      - day
      - deviation
      - number
    HistorySeries:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
        unit:
          type: string
        lower:
          type:
          - number
          - 'null'
          format: double
        upper:
          type:
          - number
          - 'null'
          format: double
        entries:
          type: array
          items:
            $ref: '#/components/schemas/HistoryEntry'
        drift_per_year:
          oneOf:
          - $ref: '#/components/schemas/DriftRate'
          - type: 'null'
          description: Null below three calibrations.
        leaves_on:
          type:
          - string
          - 'null'
          format: date
          description: When a significant drift reaches a limit.
        safe_until:
          type:
          - string
          - 'null'
          format: date
          description: When the band of the fitted line does.
      required:
      - drift_per_year
      - entries
      - leaves_on
      - lower
      - name
      - safe_until
      - unit
      - upper
    Hit:
      type: object
      properties:
        kind:
          type: string
          description: instrument, certificate, session, standard, customer
        id:
          type: integer
        title:
          type: string
        detail:
          type: string
        match:
          type: string
          readOnly: true
          description: whole, start, part, name
        url:
          type: string
          readOnly: true
      required:
      - detail
      - id
      - kind
      - match
      - title
      - url
    Hits:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Hit'
      required:
      - results
    Import:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          enum:
          - customers
          - instrument-types
          - instruments
          - standards
          type: string
          description: |-
            * `customers` - Customers
            * `instrument-types` - Instrument types
            * `instruments` - Instruments
            * `standards` - Standards
          x-spec-enum-id: 9d65b562cf82cd44
          readOnly: true
        file_name:
          type: string
          readOnly: true
          title: File
        uploaded_at:
          type: string
          format: date-time
          readOnly: true
        state:
          enum:
          - checking
          - question
          - refused
          - ready
          - importing
          - done
          - discarded
          type: string
          description: |-
            * `checking` - Being checked
            * `question` - Needs an answer
            * `refused` - Has errors
            * `ready` - Ready to import
            * `importing` - Being imported
            * `done` - Imported
            * `discarded` - Discarded
          x-spec-enum-id: a43fb1a743695cb0
          readOnly: true
        version:
          type: integer
          readOnly: true
        work:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: '`state`, `percent` and `error`, while a worker has it.'
        options:
          readOnly: true
        column_keys:
          type: array
          items:
            type: string
          readOnly: true
          description: The keys of `columns` for this kind.
        report:
          type: object
          additionalProperties: {}
          readOnly: true
          description: 'Of the last dry run, or of the import: `columns`, `file_columns`,
            `sheets`, `question`, `errors` and `warnings` (each `row`, `column`, `field`,
            `detail`), `added`, `additions`, `changed`, `changes`, `unchanged` (rows).
            `overtaken` is true if nothing was imported because the records changed
            after the dry run; the report is then the new one.'
      required:
      - column_keys
      - file_name
      - id
      - kind
      - options
      - report
      - state
      - uploaded_at
      - version
      - work
    Incident:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
        is_assessed:
          type: boolean
          description: Whether the worker has recomputed all affected certificates.
        percent:
          type: integer
          readOnly: true
        outcomes:
          type: object
          additionalProperties:
            type: integer
          readOnly: true
          description: How many certificates have each outcome.
        left_to_do:
          type: array
          items:
            type: string
          readOnly: true
          description: What keeps it from being closed.
        cause:
          enum:
          - out_of_tolerance
          - shift
          - withdrawn
          - corrected
          - failed_check
          - reported
          type: string
          description: |-
            * `out_of_tolerance` - Found out of tolerance
            * `shift` - Moved by more than its uncertainties allow
            * `withdrawn` - Certificate withdrawn
            * `corrected` - Certified values corrected
            * `failed_check` - Intermediate check failed
            * `reported` - Reported as suspect
          x-spec-enum-id: b81ebf1f88688f30
          readOnly: true
        detail:
          type: string
          readOnly: true
        opened_at:
          type: string
          format: date-time
          readOnly: true
        since:
          type: string
          format: date
          title: Last known good on
        found_on:
          type:
          - string
          - 'null'
          format: date
          readOnly: true
        quarantines:
          type: boolean
          readOnly: true
        decision:
          enum:
          - accepted
          - amend
          - recall
          - ''
          type: string
          description: |-
            * `accepted` - The work stands
            * `amend` - Amend the certificates that change
            * `recall` - Recall the instruments and calibrate them again
          x-spec-enum-id: c29df9d0c882d225
          readOnly: true
        grounds:
          type: string
          readOnly: true
        decided_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        closed_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        closing_note:
          type: string
          readOnly: true
        is_unfounded:
          type: boolean
          readOnly: true
        standard:
          type: integer
          readOnly: true
        found_by:
          type:
          - integer
          - 'null'
          readOnly: true
        corrected:
          type:
          - integer
          - 'null'
          title: Certificate with the corrected values
        backdated:
          type:
          - integer
          - 'null'
          readOnly: true
        decided_by:
          type:
          - integer
          - 'null'
          readOnly: true
        closed_by:
          type:
          - integer
          - 'null'
          readOnly: true
        suspect:
          type: array
          items:
            type: integer
          readOnly: true
        held:
          type: array
          items:
            type: integer
          readOnly: true
      required:
      - backdated
      - cause
      - closed_at
      - closed_by
      - closing_note
      - decided_at
      - decided_by
      - decision
      - detail
      - found_by
      - found_on
      - grounds
      - held
      - id
      - is_assessed
      - is_unfounded
      - left_to_do
      - number
      - opened_at
      - outcomes
      - percent
      - quarantines
      - since
      - standard
      - suspect
    IncidentClosingRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        note:
          type: string
          minLength: 1
          description: What was done in the end.
          maxLength: 2000
      required:
      - note
    IncidentDecisionRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        decision:
          type: string
          minLength: 1
          description: '`accepted`, `amend` or `recall`.'
        grounds:
          type: string
          minLength: 1
        lift_quarantine:
          type: boolean
          default: false
      required:
      - decision
      - grounds
    IncidentNotice:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        certificates:
          type: array
          items:
            type: integer
        state:
          type: string
          description: '`told` by other means, or the `state` of its message.'
        told_on:
          type:
          - string
          - 'null'
          format: date
          description: Null for an e-mail that has reached nobody.
        recipients:
          type: array
          items:
            $ref: '#/components/schemas/Recipient'
        decision:
          enum:
          - accepted
          - amend
          - recall
          type: string
          description: |-
            * `accepted` - The work stands
            * `amend` - Amend the certificates that change
            * `recall` - Recall the instruments and calibrate them again
          x-spec-enum-id: c29df9d0c882d225
        text:
          type: string
        recorded_at:
          type: string
          format: date-time
        incident:
          type: integer
        customer:
          type: integer
        message:
          type:
          - integer
          - 'null'
        recorded_by:
          type:
          - integer
          - 'null'
      required:
      - certificates
      - customer
      - decision
      - id
      - incident
      - recipients
      - state
      - text
      - told_on
    IncidentReopeningRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - reason
    IndicationRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        indication:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          description: What the instrument shows, or the mean of `repeats` readings,
            in its unit.
        repeats:
          type: integer
          maximum: 10000
          minimum: 1
          default: 1
        section:
          type:
          - integer
          - 'null'
          description: Its place in `results/`, from 0. Needed where there are several.
        label:
          type: string
          default: ''
          description: Needed where the points' labels differ.
        direction:
          type: string
          default: ''
          description: '`rising` or `falling`. Without it, the hysteresis joins U.'
        u_use:
          type:
          - string
          - number
          examples:
          - '10.010'
          default: ''
          description: The standard uncertainty that conditions of use add.
      required:
      - indication
    Instrument:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        type:
          type: integer
        maker:
          type: string
          readOnly: true
        model:
          type: string
          readOnly: true
        description:
          type: string
          readOnly: true
        serial_number:
          type: string
          maxLength: 100
        asset_tag:
          type: string
          maxLength: 100
        owner:
          type:
          - integer
          - 'null'
          description: A customer; null for the lab's own.
        status:
          enum:
          - in_service
          - out_of_service
          - retired
          type: string
          description: |-
            * `in_service` - In service
            * `out_of_service` - Out of service
            * `retired` - Retired
          x-spec-enum-id: e6f53645e41eca98
        interval:
          type:
          - integer
          - 'null'
          minimum: 1
          description: In `interval_unit`.
        interval_unit:
          enum:
          - days
          - weeks
          - months
          - years
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 723c79b0f93525d3
          description: |-
            Needs `interval`.

            * `days` - days
            * `weeks` - weeks
            * `months` - months
            * `years` - years
        interval_months:
          type:
          - integer
          - 'null'
          maximum: 600
          minimum: 1
          description: For days and weeks, the nearest whole months and at least 1.
            Sending that back changes nothing.
        earlier_calibration_on:
          type:
          - string
          - 'null'
          format: date
          title: Last calibrated, by earlier records
        earlier_due_on:
          type:
          - string
          - 'null'
          format: date
          title: Fixed due date
          description: Overrides the interval until the next certificate here. Empty
            lets the interval count.
        calibrated_on:
          type:
          - string
          - 'null'
          format: date
          readOnly: true
        due_on:
          type:
          - string
          - 'null'
          format: date
          readOnly: true
        due_is_fixed:
          type: boolean
          readOnly: true
        ranges:
          type: array
          items:
            $ref: '#/components/schemas/Range'
          readOnly: true
          description: Its type's, with the MPE that holds for this instrument.
        mpe_overrides:
          type: array
          items:
            $ref: '#/components/schemas/MpeOverride'
          description: The whole list of MPEs that replace the type's for this instrument.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: 'Code `bare_number`: a limit like `0.09 % + 2`, whose 2 may
            be counts. Also `twin`, `leading_zeros` and `merged`.'
      required:
      - calibrated_on
      - description
      - due_is_fixed
      - due_on
      - id
      - maker
      - model
      - ranges
      - serial_number
      - type
      - warnings
    InstrumentHistory:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        series:
          type: array
          items:
            $ref: '#/components/schemas/HistorySeries'
        leaves_on:
          type:
          - string
          - 'null'
          format: date
        interval:
          $ref: '#/components/schemas/Interval'
      required:
      - interval
      - leaves_on
      - series
    InstrumentRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        type:
          type: integer
        serial_number:
          type: string
          minLength: 1
          maxLength: 100
        asset_tag:
          type: string
          maxLength: 100
        owner:
          type:
          - integer
          - 'null'
          description: A customer; null for the lab's own.
        status:
          enum:
          - in_service
          - out_of_service
          - retired
          type: string
          description: |-
            * `in_service` - In service
            * `out_of_service` - Out of service
            * `retired` - Retired
          x-spec-enum-id: e6f53645e41eca98
        interval:
          type:
          - integer
          - 'null'
          minimum: 1
          description: In `interval_unit`.
        interval_unit:
          enum:
          - days
          - weeks
          - months
          - years
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 723c79b0f93525d3
          description: |-
            Needs `interval`.

            * `days` - days
            * `weeks` - weeks
            * `months` - months
            * `years` - years
        interval_months:
          type:
          - integer
          - 'null'
          maximum: 600
          minimum: 1
          description: For days and weeks, the nearest whole months and at least 1.
            Sending that back changes nothing.
        earlier_calibration_on:
          type:
          - string
          - 'null'
          format: date
          title: Last calibrated, by earlier records
        earlier_due_on:
          type:
          - string
          - 'null'
          format: date
          title: Fixed due date
          description: Overrides the interval until the next certificate here. Empty
            lets the interval count.
        mpe_overrides:
          type: array
          items:
            $ref: '#/components/schemas/MpeOverrideRequest'
          description: The whole list of MPEs that replace the type's for this instrument.
          maxItems: 200
      required:
      - serial_number
      - type
    InstrumentType:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        maker:
          type: string
          maxLength: 100
        model:
          type: string
          maxLength: 100
        description:
          type: string
          description: Such as “Digital multimeter”.
          maxLength: 200
        ranges:
          type: array
          items:
            $ref: '#/components/schemas/Range'
          description: 'The whole list: a range left out is removed.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: 'Code `bare_number`: a limit like `0.09 % + 2`, whose 2 may
            be counts. Also `twin`, `leading_zeros` and `merged`.'
      required:
      - description
      - id
      - maker
      - model
      - warnings
    InstrumentTypeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        maker:
          type: string
          minLength: 1
          maxLength: 100
        model:
          type: string
          minLength: 1
          maxLength: 100
        description:
          type: string
          minLength: 1
          description: Such as “Digital multimeter”.
          maxLength: 200
        ranges:
          type: array
          items:
            $ref: '#/components/schemas/RangeRequest'
          description: 'The whole list: a range left out is removed.'
          maxItems: 200
      required:
      - description
      - maker
      - model
    Interval:
      type: object
      description: In months (ILAC G24). Null where there is too little history, and
        `reason` then says so.
      properties:
        present:
          type:
          - integer
          - 'null'
        staircase:
          type:
          - integer
          - 'null'
        control_chart:
          type:
          - integer
          - 'null'
        suggested:
          type:
          - integer
          - 'null'
        reason:
          type: string
      required:
      - control_chart
      - present
      - reason
      - staircase
      - suggested
    InvitationRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        customer:
          type: integer
        name:
          type: string
          minLength: 1
        email:
          type: string
          format: email
          minLength: 1
          description: It becomes the username.
      required:
      - customer
      - email
      - name
    Job:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        task:
          type: string
        record_id:
          type: integer
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          description: |-
            * `queued` - Waiting for a worker
            * `running` - Running
            * `done` - Done
            * `failed` - Failed
          x-spec-enum-id: 71b9a97ae3f0e32d
        percent:
          type: integer
        error:
          type: string
      required:
      - error
      - percent
      - record_id
      - state
      - task
    KeptFile:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        section:
          type: integer
        name:
          type: string
        sha256:
          type: string
        uploaded_by:
          type: string
        uploaded_at:
          type: string
          format: date-time
        applied:
          type: boolean
        options:
          type: object
          additionalProperties:
            type: string
      required:
      - id
      - name
      - options
      - section
      - sha256
      - uploaded_by
    KeyFileRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        file:
          type: string
          format: binary
        password:
          type: string
          writeOnly: true
          default: ''
          maxLength: 1000
      required:
      - file
    Lab:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        time_zone:
          type: string
          description: An IANA name, such as Europe/Tallinn.
        name:
          type: string
          maxLength: 200
        address:
          type: string
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type: string
          maxLength: 40
        public_url:
          title: Public address
          description: Where customers reach this site, for QR codes and e-mail. Empty
            means the address it serves at.
          anyOf:
          - type: string
            pattern: ^https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?/?$
            maxLength: 120
          - type: string
            maxLength: 0
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          description: Printed only on certificates with a result inside the accredited
            scope.
          maxLength: 60
        certificate_prefix:
          type: string
          description: Numbers are the prefix, the year and a count, such as C-2027-0001.
          pattern: ^[A-Za-z0-9][A-Za-z0-9-]*$
          maxLength: 12
        round_up:
          type: boolean
          title: Always round U up
          description: Otherwise U is rounded to the nearest two digits.
        self_approval:
          type: boolean
          title: One-person lab
          description: Whoever entered readings may also approve them.
        totp_required:
          enum:
          - nobody
          - staff
          - everyone
          type: string
          x-spec-enum-id: 7bb1902decd0593e
          title: Two-step sign-in is required of
          description: |-
            They must set up an authenticator app before they see another page.

            * `nobody` - Nobody: each user decides
            * `staff` - The lab’s staff
            * `everyone` - Staff and customers
        idle_minutes:
          type: integer
          maximum: 1440
          minimum: 5
          title: Idle time-out in minutes
          description: Whoever does nothing for this long is signed out. From 5 to
            1440.
        is_demo:
          type: boolean
          readOnly: true
      required:
      - address
      - is_demo
      - name
    LabRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        time_zone:
          type: string
          minLength: 1
          description: An IANA name, such as Europe/Tallinn.
        name:
          type: string
          minLength: 1
          maxLength: 200
        address:
          type: string
          minLength: 1
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type: string
          maxLength: 40
        public_url:
          title: Public address
          description: Where customers reach this site, for QR codes and e-mail. Empty
            means the address it serves at.
          anyOf:
          - type: string
            pattern: ^https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?/?$
            maxLength: 120
          - type: string
            maxLength: 0
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          description: Printed only on certificates with a result inside the accredited
            scope.
          maxLength: 60
        certificate_prefix:
          type: string
          minLength: 1
          description: Numbers are the prefix, the year and a count, such as C-2027-0001.
          pattern: ^[A-Za-z0-9][A-Za-z0-9-]*$
          maxLength: 12
        round_up:
          type: boolean
          title: Always round U up
          description: Otherwise U is rounded to the nearest two digits.
        self_approval:
          type: boolean
          title: One-person lab
          description: Whoever entered readings may also approve them.
        totp_required:
          enum:
          - nobody
          - staff
          - everyone
          type: string
          x-spec-enum-id: 7bb1902decd0593e
          title: Two-step sign-in is required of
          description: |-
            They must set up an authenticator app before they see another page.

            * `nobody` - Nobody: each user decides
            * `staff` - The lab’s staff
            * `everyone` - Staff and customers
        idle_minutes:
          type: integer
          maximum: 1440
          minimum: 5
          title: Idle time-out in minutes
          description: Whoever does nothing for this long is signed out. From 5 to
            1440.
      required:
      - address
      - name
    LookBack:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        certificate:
          type: integer
        number:
          type: string
        certificate_status:
          type: string
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/LookBackReason'
        looked_at:
          type:
          - string
          - 'null'
          format: date-time
        looked_by:
          type:
          - integer
          - 'null'
        note:
          type: string
      required:
      - certificate
      - certificate_status
      - id
      - number
      - reasons
    LookBackReason:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        code:
          type: string
          description: '`guessed_range`, `bare_number`, `wrong_model` or `missed_incident`.'
        detail:
          type: string
      required:
      - code
      - detail
    LookBackSearch:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        state:
          type: string
          description: The list is complete once this is `done`.
        left:
          type: integer
          description: The certificates that are yet to be read.
        error:
          type: string
      required:
      - error
      - left
      - state
    LookedAtRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        note:
          type: string
          minLength: 1
          description: What was found and decided. It goes into the certificate's
            trail.
          maxLength: 2000
      required:
      - note
    MappingProfile:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        kind:
          type: string
          readOnly: true
          description: '`readings` or `certificate`.'
        columns:
          type: array
          items:
            $ref: '#/components/schemas/ProfileColumn'
          readOnly: true
        options:
          type: object
          additionalProperties:
            type: string
          readOnly: true
      required:
      - columns
      - id
      - kind
      - name
      - options
    MergePreview:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        consequences:
          type: array
          items:
            type: string
          readOnly: true
        obstacles:
          type: array
          items:
            type: string
          readOnly: true
          description: While there is one, merging answers 409.
        version:
          type: integer
          readOnly: true
          description: As the ETag, for If-Match.
      required:
      - consequences
      - obstacles
      - version
    MergeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        into:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
          description: The id of the record that is kept.
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - into
      - reason
    Message:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        to:
          type: array
          items:
            type: string
            format: email
        subject:
          type: string
          maxLength: 250
        body:
          type: string
        written_at:
          type: string
          format: date-time
        sent_at:
          type:
          - string
          - 'null'
          format: date-time
        state:
          type: string
          readOnly: true
          description: '`sent`, `partly_sent`, `refused`, `cancelled` or `unsent`.'
        recipients:
          type: array
          items:
            $ref: '#/components/schemas/Recipient'
          readOnly: true
      required:
      - body
      - id
      - recipients
      - state
      - subject
      - to
    Missed:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        missed:
          type: array
          items:
            $ref: '#/components/schemas/MissedWork'
      required:
      - missed
    MissedWork:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        incident:
          type:
          - integer
          - 'null'
          description: Null if none is open yet.
        certificates:
          type: array
          items:
            type: integer
          readOnly: true
        why:
          type: string
        consequences:
          type: string
          description: What taking it up will do.
      required:
      - certificates
      - consequences
      - incident
      - standard
      - why
    MpeOverride:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        range:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        mpe:
          type: string
      required:
      - mpe
      - range
    MpeOverrideRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        range:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
        mpe:
          type: string
          minLength: 1
      required:
      - mpe
      - range
    NewAttachmentRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        file:
          type: string
          format: binary
        caption:
          type: string
        for_customer:
          type: boolean
          description: Whether the instrument's owner may download it.
        instrument:
          type: integer
          description: Give this or `session`.
        session:
          type: integer
      required:
      - file
    NewImportRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        file:
          type: string
          format: binary
        sheet:
          type: string
          description: The name of the workbook's sheet.
        date_order:
          type: string
          description: dmy, mdy or ymd.
        decimal_mark:
          type: string
          description: point or comma.
        interval_unit:
          type: string
          description: 'Of intervals that name none: days, weeks, months or years.'
        uncertainty:
          type: string
          description: 'What a doubtful column of uncertainties holds: standard or
            expanded.'
        closing_lines:
          type: string
          description: skip or keep a last row such as “Total”.
        encoding:
          type: string
          description: Of a text file, such as cp1252.
        separator:
          type: string
          description: Of a text file.
        kind:
          enum:
          - customers
          - instrument-types
          - instruments
          - standards
          type: string
          description: |-
            * `customers` - Customers
            * `instrument-types` - Instrument types
            * `instruments` - Instruments
            * `standards` - Standards
          x-spec-enum-id: 9d65b562cf82cd44
      required:
      - file
      - kind
    NewIncidentRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        reason:
          type: string
          minLength: 1
          description: What happened.
          maxLength: 2000
        since:
          type: string
          format: date
          description: Its last calibration or vouching check, unless given.
      required:
      - reason
      - standard
    NewPointRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        nominal:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Nominal value
          maxLength: 40
        label:
          type: string
          maxLength: 60
        direction:
          enum:
          - rising
          - falling
          - ''
          type: string
          description: |-
            * `rising` - Rising
            * `falling` - Falling
          x-spec-enum-id: 2a0f6ae6956cd3ac
        stack:
          type: string
          title: Pieces of the standard
          description: 'Where several weights or blocks make the point: 100 + 20 +
            20 (*). A label goes in brackets.'
          maxLength: 500
        conditions:
          type: object
          additionalProperties:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: By the input's name. Null removes one.
          maxProperties: 200
        choices:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
          description: By the `key` of one of the results' `questions`, one of its
            `options`. Null removes one.
          maxProperties: 200
        readings:
          oneOf:
          - type: array
            items:
              type:
              - string
              - number
              - 'null'
            maxItems: 100
          - type: object
            additionalProperties:
              type: array
              items:
                type:
                - string
                - number
                - 'null'
              maxItems: 100
          description: A list; or lists by column, where the procedure has several.
      required:
      - nominal
    NewPointsRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        points:
          type: array
          items:
            $ref: '#/components/schemas/NewPointRequest'
          maxItems: 500
          minItems: 1
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
      required:
      - points
    NewSectionRequest:
      type: object
      description: What is left out comes from the range and the procedure.
      properties:
        range:
          type: integer
        standard:
          type: integer
          description: Where the procedure has one role.
        procedure:
          type:
          - integer
          - string
          description: An id, or a code for its approved version.
        standards:
          type: object
          additionalProperties:
            type: integer
          description: By role.
          maxProperties: 200
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        repeats:
          type: integer
          maximum: 100
          minimum: 1
          title: Readings at each point
        conditions:
          type: object
          additionalProperties:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: By the input's name. Null removes one.
          maxProperties: 200
        checks:
          type: object
          additionalProperties:
            type:
            - boolean
            - 'null'
          description: By the check's text, or by its place in the procedure's list,
            from 0.
          maxProperties: 200
        pooled:
          type: object
          additionalProperties:
            oneOf:
            - $ref: '#/components/schemas/PooledRequest'
            - type: 'null'
          description: A known standard deviation, by column.
          maxProperties: 200
        curve_degree:
          type:
          - integer
          - 'null'
          maximum: 10
          minimum: 0
          title: Degree of the curve
        curve_method:
          enum:
          - ols
          - wls
          - gls
          type: string
          description: |-
            * `ols` - Equal weights (OLS)
            * `wls` - Weighted by each point's uncertainty (WLS)
            * `gls` - Full covariance of the points (GLS)
          x-spec-enum-id: d3d91ea9df223cb6
          title: Method of the fit
        guidance:
          type: boolean
          title: Print guidance for the user
        statement:
          enum:
          - rms
          - worst_point
          - linear_sum
          - regression
          - slope
          - envelope
          - ''
          type: string
          description: |-
            * `rms` - Root mean square of the deviations
            * `worst_point` - Worst point, in quadrature
            * `linear_sum` - Worst point, added linearly
            * `regression` - Regression, one figure
            * `slope` - A constant plus a share of the indication
            * `envelope` - A straight envelope
          x-spec-enum-id: 292374f3c75c08bc
          title: One U for the whole range
        statement_low:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: From
          description: Empty means the lowest point.
          maxLength: 40
        statement_high:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: To
          description: Empty means the highest point.
          maxLength: 40
        choices:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
          description: By the `key` of one of the results' `questions`, one of its
            `options`. Null removes one.
          maxProperties: 200
        points:
          type: array
          items:
            $ref: '#/components/schemas/NewPointRequest'
          maxItems: 500
      required:
      - range
    NewSessionRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        instrument:
          type: integer
        performed_on:
          type: string
          format: date
          title: Day of the work
          description: Today, unless given.
        received_on:
          type:
          - string
          - 'null'
          format: date
        place:
          type: string
          description: Empty means in the laboratory.
          maxLength: 300
        item_condition:
          type: string
          title: Condition on receipt
          maxLength: 500
        temperature:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Temperature in °C
          maxLength: 40
        humidity:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Relative humidity in %
          maxLength: 40
        pressure:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Air pressure in hPa
          maxLength: 40
        departures:
          type: string
          title: Departures from the method
          maxLength: 2000
        remarks:
          type: string
          title: Remarks on the certificate
          maxLength: 4000
        mark_number:
          type: string
          title: Number of the verification mark
          maxLength: 60
        annex:
          type: boolean
          title: Print budgets and curve covariance as an annex
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        sections:
          type: array
          items:
            $ref: '#/components/schemas/NewSectionRequest'
          maxItems: 100
      required:
      - instrument
    NewStandardRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: As it is printed on certificates.
          maxLength: 200
        instrument:
          type: integer
          description: One of the lab's own. Or give `maker`, `model` and `serial_number`,
            and it is registered.
        maker:
          type: string
          minLength: 1
        model:
          type: string
          minLength: 1
        serial_number:
          type: string
          minLength: 1
        drift:
          type: string
          description: 'The most it changes between calibrations, written like an
            MPE with units: 30 nm, or 0.002 %.'
          maxLength: 1000
        drift_is_yearly:
          type: boolean
          title: That limit is for one year
          description: It then grows with the time since calibration. Otherwise all
            of it counts from the first day.
        drift_rate:
          type: string
          title: Known change per year
          description: 'Of the true value, with its sign: -0.02 mg, or +1.5 ppm. Sessions
            correct for it.'
          maxLength: 1000
        follows_history:
          type: boolean
          title: Correct for the drift fitted to its certificates
          description: Value by value, from the third certificate on. The fit's uncertainty
            joins that of the value.
      required:
      - name
    NewToken:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        begins_with:
          type: string
          maxLength: 8
        made_at:
          type: string
          format: date-time
        expires_at:
          type: string
          format: date-time
        token:
          type: string
          readOnly: true
          description: Shown only this once.
      required:
      - begins_with
      - expires_at
      - id
      - token
    NextNumbers:
      type: object
      properties:
        next_certificate:
          type: string
        next_report:
          type: string
      required:
      - next_certificate
      - next_report
    Notified:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        notified:
          type: array
          items:
            type: integer
        without_address:
          type: array
          items:
            type: integer
      required:
      - notified
      - without_address
    Obstacle:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        field:
          type: string
        detail:
          type: string
      required:
      - detail
      - field
    Offer:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        title:
          type: string
        item:
          type: string
        form:
          type: string
          description: Empty where the file does not say.
        meaning:
          type: string
          description: 'What each row''s `value` is: `value`, `correction`, or empty
            if unknown.'
        values:
          type: array
          items:
            type: object
            additionalProperties:
              type: string
        as_found:
          type: array
          items:
            type: object
            additionalProperties:
              type: string
        notes:
          type: array
          items:
            type: string
      required:
      - as_found
      - form
      - item
      - meaning
      - notes
      - title
      - values
    OptionalReasonRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          default: ''
          description: Kept in the audit trail.
          maxLength: 2000
    Outlook:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        consequences:
          type: array
          items:
            type: string
          description: What it does to incidents.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
      required:
      - consequences
      - warnings
    PaginatedAttachmentList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Attachment'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedAuditEventList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/AuditEvent'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedCertificateList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Certificate'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedCheckPlanList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CheckPlan'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedCheckResultList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CheckResult'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedComparisonList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Comparison'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedCustomerList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Customer'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedDeliveryList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedEffectList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Effect'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedImportList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Import'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedIncidentList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Incident'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedIncidentNoticeList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/IncidentNotice'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedInstrumentList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Instrument'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedInstrumentTypeList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/InstrumentType'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedKeptFileList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/KeptFile'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedLookBackList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/LookBack'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedMappingProfileList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/MappingProfile'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedMessageList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Message'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedProcedureList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Procedure'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedReadingList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Reading'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedScopeLineList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ScopeLine'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedSessionSummaryList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/SessionSummary'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedStandardCertificateList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/StandardCertificate'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedStandardList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Standard'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedTokenList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Token'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedUserList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/User'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PaginatedWebhookList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
        next:
          type:
          - string
          - 'null'
          format: uri
          description: The next page; null on the last.
    PasswordChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        current:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
      required:
      - current
      - password
    PatchedAttachmentChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        caption:
          type: string
        for_customer:
          type: boolean
          description: Whether the instrument's owner may download it.
    PatchedCertificateSettingsRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number_pattern:
          type: string
          minLength: 1
          title: Pattern of the numbers
          description: '{count:4} is a running number of at least four digits. It
            starts again at 1 whenever the rest changes. You can also use {prefix},
            {year}, {yy} and {month}.'
          maxLength: 40
        decimal_mark:
          type: string
          minLength: 1
          description: A point or a comma.
        paper:
          type: string
          minLength: 1
          description: A4 or Letter.
        country:
          title: Country code
          description: For the digital certificate, such as EE. Empty means the country
            of the lab's time zone.
          anyOf:
          - type: string
            pattern: ^[A-Z]{2}$
            maxLength: 2
          - type: string
            maxLength: 0
        embeds_record:
          type: boolean
          title: Put the calculation record inside the PDF
          description: With it, anyone can recompute the results, and can read the
            readings, procedures and budgets.
    PatchedCheckPlanRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        name:
          type: string
          minLength: 1
          title: What is measured
          description: Such as “Ice point”.
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        target:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Expected value
          maxLength: 40
        limit:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Action limit
          description: The largest departure that passes. Warnings begin at two thirds
            of it.
          maxLength: 40
        every_days:
          type:
          - integer
          - 'null'
          maximum: 3660
          minimum: 1
          title: Days between checks
        vouches:
          type: boolean
          title: A pass vouches for the whole standard
          description: If the standard is later found faulty, work before the last
            pass is then not in doubt.
    PatchedComparisonRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        kind:
          enum:
          - force_machine
          - interlaboratory
          type: string
          description: |-
            * `force_machine` - Link-up of a force machine
            * `interlaboratory` - Interlaboratory comparison
          x-spec-enum-id: c07c5e5211f555a9
        title:
          type: string
          minLength: 1
          maxLength: 200
        item:
          type: string
          description: The machine, or what was circulated, with its number.
          maxLength: 200
        reference_laboratory:
          type: string
          description: Who gave the reference values.
          maxLength: 200
        performed_on:
          type:
          - string
          - 'null'
          format: date
          title: Date of measurement
        remarks:
          type: string
          description: Printed on the report.
          maxLength: 4000
        machine_type:
          enum:
          - deadweight
          - amplified
          - reference_transducer
          - ''
          type: string
          description: |-
            * `deadweight` - Deadweight
            * `amplified` - Lever or hydraulic amplification
            * `reference_transducer` - Reference transducer
          x-spec-enum-id: 08f36cc39a1362a8
          title: Type of machine
        force_unit:
          type: string
          title: Unit of force
          maxLength: 40
        mass_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Mass of the weights, relative half-width
          maxLength: 40
        gravity_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Local gravity, relative half-width
          maxLength: 40
        air_density:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of air in kg/m³
          maxLength: 40
        air_density_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of air, relative half-width
          maxLength: 40
        weight_density:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of the weights in kg/m³
          maxLength: 40
        weight_density_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Density of the weights, relative half-width
          maxLength: 40
        ratio_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Amplification ratio, relative half-width
          maxLength: 40
        w_reference:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Reference transducer, relative standard uncertainty
          maxLength: 40
        reference_drift_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Drift of the reference transducer, relative half-width
          maxLength: 40
        temperature_half_width:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Effect of temperature, relative half-width
          maxLength: 40
        compensation:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: 'The part of the relative deviation that is corrected by computation,
            with its sign: -1.5e-4.'
          maxLength: 40
        capability:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Claimed capability
          description: The relative expanded uncertainty that the lab means to claim,
            such as 1e-4.
          maxLength: 40
        transfer_standards:
          type: array
          items:
            $ref: '#/components/schemas/TransferStandardRequest'
          description: Replaces the whole list.
          maxItems: 10
        points:
          type: array
          items:
            $ref: '#/components/schemas/ComparedPointRequest'
          description: Replaces the whole list.
          maxItems: 200
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
    PatchedCustomerRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        address:
          type: string
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        prints_due_date:
          type: boolean
          title: Has agreed to due dates on certificates and labels
          description: Without the customer's agreement, ISO/IEC 17025 allows no interval
            on either.
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
    PatchedDuePolicyRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        month_end:
          type: boolean
          title: Instruments fall due at the end of a month
          description: Otherwise on the same day of the month as they were calibrated.
        notice_days:
          type: integer
          maximum: 366
          minimum: 0
          title: Days of notice
          description: A digest lists what is overdue, and what falls due within this
            time.
        staff_digest:
          enum:
          - never
          - daily
          - weekly
          - monthly
          type: string
          description: |-
            * `never` - Never
            * `daily` - Every day
            * `weekly` - Every week
            * `monthly` - Every month
          x-spec-enum-id: 454d75a4756ed02d
          title: Digest for staff
        customer_digest:
          enum:
          - never
          - daily
          - weekly
          - monthly
          type: string
          description: |-
            * `never` - Never
            * `daily` - Every day
            * `weekly` - Every week
            * `monthly` - Every month
          x-spec-enum-id: 454d75a4756ed02d
          title: Digest for customers who want one
    PatchedImportChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        sheet:
          type: string
          description: The name of the workbook's sheet.
        date_order:
          type: string
          description: dmy, mdy or ymd.
        decimal_mark:
          type: string
          description: point or comma.
        interval_unit:
          type: string
          description: 'Of intervals that name none: days, weeks, months or years.'
        uncertainty:
          type: string
          description: 'What a doubtful column of uncertainties holds: standard or
            expanded.'
        closing_lines:
          type: string
          description: skip or keep a last row such as “Total”.
        encoding:
          type: string
          description: Of a text file, such as cp1252.
        separator:
          type: string
          description: Of a text file.
        columns:
          type: object
          additionalProperties:
            type: string
          description: A column's letter for a field, or an empty text to leave the
            field out.
          maxProperties: 200
    PatchedIncidentChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        since:
          type: string
          format: date
        corrected:
          type:
          - integer
          - 'null'
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
    PatchedInstrumentRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        type:
          type: integer
        serial_number:
          type: string
          minLength: 1
          maxLength: 100
        asset_tag:
          type: string
          maxLength: 100
        owner:
          type:
          - integer
          - 'null'
          description: A customer; null for the lab's own.
        status:
          enum:
          - in_service
          - out_of_service
          - retired
          type: string
          description: |-
            * `in_service` - In service
            * `out_of_service` - Out of service
            * `retired` - Retired
          x-spec-enum-id: e6f53645e41eca98
        interval:
          type:
          - integer
          - 'null'
          minimum: 1
          description: In `interval_unit`.
        interval_unit:
          enum:
          - days
          - weeks
          - months
          - years
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 723c79b0f93525d3
          description: |-
            Needs `interval`.

            * `days` - days
            * `weeks` - weeks
            * `months` - months
            * `years` - years
        interval_months:
          type:
          - integer
          - 'null'
          maximum: 600
          minimum: 1
          description: For days and weeks, the nearest whole months and at least 1.
            Sending that back changes nothing.
        earlier_calibration_on:
          type:
          - string
          - 'null'
          format: date
          title: Last calibrated, by earlier records
        earlier_due_on:
          type:
          - string
          - 'null'
          format: date
          title: Fixed due date
          description: Overrides the interval until the next certificate here. Empty
            lets the interval count.
        mpe_overrides:
          type: array
          items:
            $ref: '#/components/schemas/MpeOverrideRequest'
          description: The whole list of MPEs that replace the type's for this instrument.
          maxItems: 200
    PatchedInstrumentTypeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        maker:
          type: string
          minLength: 1
          maxLength: 100
        model:
          type: string
          minLength: 1
          maxLength: 100
        description:
          type: string
          minLength: 1
          description: Such as “Digital multimeter”.
          maxLength: 200
        ranges:
          type: array
          items:
            $ref: '#/components/schemas/RangeRequest'
          description: 'The whole list: a range left out is removed.'
          maxItems: 200
    PatchedLabRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        time_zone:
          type: string
          minLength: 1
          description: An IANA name, such as Europe/Tallinn.
        name:
          type: string
          minLength: 1
          maxLength: 200
        address:
          type: string
          minLength: 1
          maxLength: 500
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type: string
          maxLength: 40
        public_url:
          title: Public address
          description: Where customers reach this site, for QR codes and e-mail. Empty
            means the address it serves at.
          anyOf:
          - type: string
            pattern: ^https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?/?$
            maxLength: 120
          - type: string
            maxLength: 0
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          description: Printed only on certificates with a result inside the accredited
            scope.
          maxLength: 60
        certificate_prefix:
          type: string
          minLength: 1
          description: Numbers are the prefix, the year and a count, such as C-2027-0001.
          pattern: ^[A-Za-z0-9][A-Za-z0-9-]*$
          maxLength: 12
        round_up:
          type: boolean
          title: Always round U up
          description: Otherwise U is rounded to the nearest two digits.
        self_approval:
          type: boolean
          title: One-person lab
          description: Whoever entered readings may also approve them.
        totp_required:
          enum:
          - nobody
          - staff
          - everyone
          type: string
          x-spec-enum-id: 7bb1902decd0593e
          title: Two-step sign-in is required of
          description: |-
            They must set up an authenticator app before they see another page.

            * `nobody` - Nobody: each user decides
            * `staff` - The lab’s staff
            * `everyone` - Staff and customers
        idle_minutes:
          type: integer
          maximum: 1440
          minimum: 5
          title: Idle time-out in minutes
          description: Whoever does nothing for this long is signed out. From 5 to
            1440.
    PatchedMappingProfileRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
    PatchedPointChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        nominal:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: Nominal value
          maxLength: 40
        label:
          type: string
          maxLength: 60
        direction:
          enum:
          - rising
          - falling
          - ''
          type: string
          description: |-
            * `rising` - Rising
            * `falling` - Falling
          x-spec-enum-id: 2a0f6ae6956cd3ac
        stack:
          type: string
          title: Pieces of the standard
          description: 'Where several weights or blocks make the point: 100 + 20 +
            20 (*). A label goes in brackets.'
          maxLength: 500
        conditions:
          type: object
          additionalProperties:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: By the input's name. Null removes one.
          maxProperties: 200
        choices:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
          description: By the `key` of one of the results' `questions`, one of its
            `options`. Null removes one.
          maxProperties: 200
        skip_reason:
          type: string
          title: Why it is skipped
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
    PatchedProcedureRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        definition:
          $ref: '#/components/schemas/ProcedureDefinition'
    PatchedScopeLineRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: As in the schedule of accreditation.
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: From
          maxLength: 40
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: To
          maxLength: 40
        capability:
          type: string
          minLength: 1
          description: A number, or a formula in the value x, such as sqrt(0.05^2
            + (0.001*x)^2) or 2e-5*abs(x).
          maxLength: 300
        capability_unit:
          type: string
          title: Unit of the capability
          description: Empty means the line's unit.
          maxLength: 40
        procedure:
          title: Only for the procedure
          anyOf:
          - type: string
            maxLength: 60
            pattern: ^[-a-zA-Z0-9_]+$
          - type: string
            maxLength: 0
        function:
          type: string
          title: Only for the function
          description: Words that the range's name or the point's label must hold,
            such as “AC voltage”.
          maxLength: 100
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
    PatchedSectionChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
          description: Where the procedure has one role.
        procedure:
          type:
          - integer
          - string
          description: An id, or a code for its approved version.
        standards:
          type: object
          additionalProperties:
            type: integer
          description: By role.
          maxProperties: 200
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        repeats:
          type: integer
          maximum: 100
          minimum: 1
          title: Readings at each point
        conditions:
          type: object
          additionalProperties:
            type:
            - string
            - number
            - 'null'
            examples:
            - '10.010'
          description: By the input's name. Null removes one.
          maxProperties: 200
        checks:
          type: object
          additionalProperties:
            type:
            - boolean
            - 'null'
          description: By the check's text, or by its place in the procedure's list,
            from 0.
          maxProperties: 200
        pooled:
          type: object
          additionalProperties:
            oneOf:
            - $ref: '#/components/schemas/PooledRequest'
            - type: 'null'
          description: A known standard deviation, by column.
          maxProperties: 200
        curve_degree:
          type:
          - integer
          - 'null'
          maximum: 10
          minimum: 0
          title: Degree of the curve
        curve_method:
          enum:
          - ols
          - wls
          - gls
          type: string
          description: |-
            * `ols` - Equal weights (OLS)
            * `wls` - Weighted by each point's uncertainty (WLS)
            * `gls` - Full covariance of the points (GLS)
          x-spec-enum-id: d3d91ea9df223cb6
          title: Method of the fit
        guidance:
          type: boolean
          title: Print guidance for the user
        statement:
          enum:
          - rms
          - worst_point
          - linear_sum
          - regression
          - slope
          - envelope
          - ''
          type: string
          description: |-
            * `rms` - Root mean square of the deviations
            * `worst_point` - Worst point, in quadrature
            * `linear_sum` - Worst point, added linearly
            * `regression` - Regression, one figure
            * `slope` - A constant plus a share of the indication
            * `envelope` - A straight envelope
          x-spec-enum-id: 292374f3c75c08bc
          title: One U for the whole range
        statement_low:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: From
          description: Empty means the lowest point.
          maxLength: 40
        statement_high:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: To
          description: Empty means the highest point.
          maxLength: 40
        choices:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
          description: By the `key` of one of the results' `questions`, one of its
            `options`. Null removes one.
          maxProperties: 200
        skip_reason:
          type: string
          title: Why it is left out
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
    PatchedSessionChangeRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        performed_on:
          type: string
          format: date
          title: Day of the work
        received_on:
          type:
          - string
          - 'null'
          format: date
        place:
          type: string
          description: Empty means in the laboratory.
          maxLength: 300
        item_condition:
          type: string
          title: Condition on receipt
          maxLength: 500
        temperature:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Temperature in °C
          maxLength: 40
        humidity:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Relative humidity in %
          maxLength: 40
        pressure:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Air pressure in hPa
          maxLength: 40
        departures:
          type: string
          title: Departures from the method
          maxLength: 2000
        remarks:
          type: string
          title: Remarks on the certificate
          maxLength: 4000
        mark_number:
          type: string
          title: Number of the verification mark
          maxLength: 60
        annex:
          type: boolean
          title: Print budgets and curve covariance as an annex
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
        amendment_reason:
          type: string
          minLength: 1
          description: Of an amendment. It is printed on the new certificate.
          maxLength: 2000
    PatchedStandardCertificateRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        values:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValueRequest'
          maxItems: 2000
        as_found:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValueRequest'
          description: Before an adjustment, if one was made.
          maxItems: 2000
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedCurveRequest'
          maxItems: 100
        rests_on:
          type: array
          items:
            type: integer
          maxItems: 1000
        release:
          type: boolean
          writeOnly: true
          description: A QA manager's way to release it at once. Else it is a draft.
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Needed to change one that is released.
          maxLength: 2000
        number:
          type: string
          minLength: 1
          title: Certificate number
          maxLength: 100
        issuer:
          type: string
          minLength: 1
          maxLength: 200
        issuer_kind:
          enum:
          - national_institute
          - reference_material
          - accredited_lab
          - this_lab
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `reference_material` - Producer of a certified reference material
            * `accredited_lab` - Accredited laboratory
            * `this_lab` - This laboratory
            * `other` - Other, without accreditation
          x-spec-enum-id: 05db0d317be8b02a
          title: Kind of issuer
        accreditation:
          type: string
          title: Issuer's accreditation
          maxLength: 200
        calibrated_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
        form:
          enum:
          - set
          - table
          - curve
          - verified
          type: string
          description: |-
            * `set` - Single values, such as a set of gauge blocks or weights
            * `table` - A table to interpolate, as for a thermometer or a calibrator
            * `curve` - A correction curve with the covariance of its coefficients
            * `verified` - A verification: only an MPE is known
          x-spec-enum-id: 0d1609ce4e509e80
          title: What it states
        out_of_tolerance:
          type: boolean
          title: It was found out of tolerance
          description: Releasing the certificate then quarantines the standard and
            lists the work that rests on it.
        correlated:
          type: boolean
          title: Its values share their errors
          description: Keep this unless the certificate says that its values are independent.
        mpe:
          type: string
          title: MPE on verification
          maxLength: 1000
        unit:
          type: string
          maxLength: 40
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Verified from
          maxLength: 40
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Verified to
          maxLength: 40
        resolution:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: Needed if the MPE is in digits.
          maxLength: 40
        verified:
          enum:
          - new
          - in_service
          type: string
          description: |-
            * `new` - Newly verified
            * `in_service` - In service since its verification
          x-spec-enum-id: b4875443fc839a7b
          title: State
    PatchedStandardRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: As it is printed on certificates.
          maxLength: 200
        instrument:
          type: integer
          description: One of the lab's own. Or give `maker`, `model` and `serial_number`,
            and it is registered.
        drift:
          type: string
          description: 'The most it changes between calibrations, written like an
            MPE with units: 30 nm, or 0.002 %.'
          maxLength: 1000
        drift_is_yearly:
          type: boolean
          title: That limit is for one year
          description: It then grows with the time since calibration. Otherwise all
            of it counts from the first day.
        drift_rate:
          type: string
          title: Known change per year
          description: 'Of the true value, with its sign: -0.02 mg, or +1.5 ppm. Sessions
            correct for it.'
          maxLength: 1000
        follows_history:
          type: boolean
          title: Correct for the drift fitted to its certificates
          description: Value by value, from the third certificate on. The fit's uncertainty
            joins that of the value.
    PatchedUserRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        username:
          type: string
          minLength: 1
          pattern: ^[\w.@+'!#$%&*/=?^`{|}~-]+$
          maxLength: 150
        name:
          type: string
          minLength: 1
          title: Full name
          description: As it is printed on certificates.
          maxLength: 200
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        roles:
          type: array
          items:
            enum:
            - administrator
            - technician
            - qa
            - customer
            type: string
            description: |-
              * `administrator` - Administrator
              * `technician` - Technician
              * `qa` - QA manager
              * `customer` - Customer
            x-spec-enum-id: 1b92be08443fbe12
          maxItems: 4
        customer:
          type:
          - integer
          - 'null'
          description: With the role `customer`.
        is_active:
          type: boolean
          title: May sign in
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
    PatchedWebhookRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        url:
          type: string
          minLength: 1
          maxLength: 500
        topics:
          type: array
          items:
            enum:
            - certificate.issued
            - certificate.amended
            - certificate.withdrawn
            type: string
            description: |-
              * `certificate.issued` - certificate.issued
              * `certificate.amended` - certificate.amended
              * `certificate.withdrawn` - certificate.withdrawn
            x-spec-enum-id: 44defaaf23c2c189
          maxItems: 3
        is_active:
          type: boolean
          title: Switched on
    PlannedPoint:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        point:
          type:
          - integer
          - 'null'
          description: Null for one that will be added.
        nominal:
          type: string
        label:
          type: string
        direction:
          type: string
        readings:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
      required:
      - direction
      - label
      - nominal
      - point
      - readings
    Point:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        nominal:
          type: string
          examples:
          - '10.010'
          title: Nominal value
          maxLength: 40
        label:
          type: string
          maxLength: 60
        direction:
          enum:
          - rising
          - falling
          - ''
          type: string
          description: |-
            * `rising` - Rising
            * `falling` - Falling
          x-spec-enum-id: 2a0f6ae6956cd3ac
        stack:
          type: string
          title: Pieces of the standard
          description: 'Where several weights or blocks make the point: 100 + 20 +
            20 (*). A label goes in brackets.'
          maxLength: 500
        conditions:
          type: object
          additionalProperties:
            type: string
        choices:
          type: object
          additionalProperties:
            type: string
        skip_reason:
          type: string
          title: Why it is skipped
          maxLength: 2000
        readings:
          type: array
          items:
            $ref: '#/components/schemas/Cell'
          readOnly: true
          description: What each cell holds now.
      required:
      - choices
      - conditions
      - id
      - nominal
      - readings
    PointChoice:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        key:
          type: string
        options:
          type: array
          items:
            type: string
          description: Those that fit this point.
        taken:
          type: array
          items:
            type: string
          description: What its figures rest on.
        how:
          type: string
          description: '`picked`, `evident`, `alike` (all give the same figure) or
            `open`.'
      required:
      - how
      - key
      - options
      - taken
    PointInUse:
      type: object
      description: For one reading in use, in `result_unit`.
      properties:
        repeatability:
          type:
          - string
          - 'null'
        U_corrected:
          type: string
        U_uncorrected:
          type: string
        U_linear:
          type: string
      required:
      - U_corrected
      - U_linear
      - U_uncorrected
      - repeatability
    PointResult:
      type: object
      description: Figures are null while the point cannot be evaluated; `problems`
        says why.
      properties:
        nominal:
          type: string
        label:
          type: string
        direction:
          type: string
        indication:
          type:
          - string
          - 'null'
          description: The mean indication, in `unit`. Null for a material measure.
        reference:
          type:
          - string
          - 'null'
          description: The reference value, in `unit`. Null for a material measure.
        value:
          type:
          - string
          - 'null'
          description: A material measure's measured value, in `unit`.
        deviation:
          type:
          - string
          - 'null'
          description: Indication minus reference, or measured value minus nominal,
            in `result_unit`.
        correction:
          type:
          - string
          - 'null'
          description: The negative of the deviation.
        U:
          type:
          - string
          - 'null'
          description: Expanded uncertainty, in `result_unit`.
        k:
          type:
          - string
          - 'null'
        lower:
          type:
          - string
          - 'null'
          description: The lower limit of the deviation.
        upper:
          type:
          - string
          - 'null'
          description: The upper limit of the deviation.
        verdict:
          type:
          - string
          - 'null'
          description: Null where no conformity is stated.
        hysteresis:
          type:
          - string
          - 'null'
        in_scope:
          type:
          - boolean
          - 'null'
        id:
          type: integer
        conformance_probability:
          type:
          - string
          - 'null'
          description: In %.
        tur:
          type:
          - string
          - 'null'
        raised_to_floor:
          type:
          - boolean
          - 'null'
        budget:
          oneOf:
          - $ref: '#/components/schemas/BudgetTable'
          - type: 'null'
        choices:
          type: array
          items:
            $ref: '#/components/schemas/PointChoice'
        calculations:
          type: array
          items:
            $ref: '#/components/schemas/Calculation'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        problems:
          type: array
          items:
            $ref: '#/components/schemas/Obstacle'
      required:
      - U
      - budget
      - conformance_probability
      - correction
      - deviation
      - direction
      - hysteresis
      - id
      - in_scope
      - indication
      - k
      - label
      - lower
      - nominal
      - problems
      - raised_to_floor
      - reference
      - tur
      - upper
      - value
      - verdict
    Pooled:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        sd:
          type: string
          examples:
          - '10.010'
          description: In the column's unit.
        dof:
          type: string
          examples:
          - '10.010'
          description: Infinite if left out.
        sessions:
          type: array
          items:
            type: integer
          readOnly: true
          description: Those that it was pooled from.
      required:
      - sd
      - sessions
    PooledRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        sd:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          description: In the column's unit.
        dof:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: Infinite if left out.
      required:
      - sd
    PoolingRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        column:
          type: string
          minLength: 1
          default: ''
          description: The procedure's first, unless given.
        reason:
          type: string
          minLength: 1
          description: Due once the session has been submitted, and in an amendment.
          maxLength: 2000
    Preview:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        mapping:
          type:
          - object
          - 'null'
          additionalProperties: {}
          description: The table's first rows, and each column's role and why.
        profile:
          type:
          - string
          - 'null'
          description: The name of the profile that was used or saved.
        question:
          allOf:
          - $ref: '#/components/schemas/TableQuestion'
          description: Only where the reader must ask.
        understood:
          type: object
          additionalProperties: {}
          description: As `etalon readings --explain` prints it.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PlannedPoint'
        removed:
          type: array
          items:
            type: integer
          description: Empty points that will be removed.
        repeats:
          type: integer
          description: The section's number of readings at each point afterwards.
        warnings:
          type: array
          items:
            type: string
      required:
      - mapping
      - points
      - profile
      - removed
      - repeats
      - understood
      - warnings
    PrintedCurve:
      type: object
      description: The correction as a polynomial in the indication.
      properties:
        degree:
          type: integer
        method:
          type: string
        formula:
          type: object
          additionalProperties: {}
          description: As `printed` in the answer of `compute/curve/`.
        low:
          type:
          - string
          - 'null'
        high:
          type:
          - string
          - 'null'
        k:
          type: string
        table:
          type: array
          items:
            $ref: '#/components/schemas/CurveValue'
      required:
      - degree
      - formula
      - high
      - k
      - low
      - method
      - table
    PrintedGuidance:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        advice:
          type: string
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointInUse'
          description: In the order of the section's points.
        chosen:
          type:
          - string
          - 'null'
          description: The statement that is certified for the whole range.
        statement:
          type:
          - object
          - 'null'
          additionalProperties:
            type: string
          readOnly: true
          description: Its figures, as `compute/range/` names them.
        low:
          type: string
        high:
          type: string
        notes:
          type: array
          items:
            type: string
          description: The sentences that the certificate prints with these figures.
      required:
      - advice
      - chosen
      - high
      - low
      - notes
      - points
      - statement
    PrintedPoint:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        nominal:
          type: string
        label:
          type: string
        direction:
          type: string
        indication:
          type:
          - string
          - 'null'
          description: The mean indication, in `unit`. Null for a material measure.
        reference:
          type:
          - string
          - 'null'
          description: The reference value, in `unit`. Null for a material measure.
        value:
          type:
          - string
          - 'null'
          description: A material measure's measured value, in `unit`.
        deviation:
          type:
          - string
          - 'null'
          description: Indication minus reference, or measured value minus nominal,
            in `result_unit`.
        correction:
          type:
          - string
          - 'null'
          description: The negative of the deviation.
        U:
          type:
          - string
          - 'null'
          description: Expanded uncertainty, in `result_unit`.
        k:
          type:
          - string
          - 'null'
        lower:
          type:
          - string
          - 'null'
          description: The lower limit of the deviation.
        upper:
          type:
          - string
          - 'null'
          description: The upper limit of the deviation.
        verdict:
          type:
          - string
          - 'null'
          description: Null where no conformity is stated.
        hysteresis:
          type:
          - string
          - 'null'
        in_scope:
          type:
          - boolean
          - 'null'
      required:
      - U
      - correction
      - deviation
      - direction
      - hysteresis
      - in_scope
      - indication
      - k
      - label
      - lower
      - nominal
      - reference
      - upper
      - value
      - verdict
    PrintedResults:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number:
          type: string
        verdict:
          type: string
        valid_until:
          type:
          - string
          - 'null'
          description: The last day of a verification.
        due_on:
          type:
          - string
          - 'null'
          description: Only where the customer has agreed to one.
        amendment:
          oneOf:
          - $ref: '#/components/schemas/Amendment'
          - type: 'null'
        sections:
          type: array
          items:
            $ref: '#/components/schemas/PrintedSection'
        notes:
          type: array
          items:
            type: string
          description: The certificate's statements on uncertainty and on conformity.
      required:
      - amendment
      - due_on
      - notes
      - number
      - sections
      - valid_until
      - verdict
    PrintedSection:
      type: object
      description: What a session's section and a certificate's have in common.
      properties:
        phase:
          type: string
        unit:
          type: string
        result_unit:
          type: string
        mpe:
          type: string
        rule:
          type:
          - object
          - 'null'
          additionalProperties: {}
        verdict:
          type:
          - string
          - 'null'
        name:
          type: string
        is_final:
          type: boolean
          description: Whether it counts in the certificate's verdict.
        checks:
          type: object
          additionalProperties:
            type: boolean
          description: True if met.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PrintedPoint'
        skipped:
          type: array
          items:
            $ref: '#/components/schemas/SkippedPoint'
        curve:
          oneOf:
          - $ref: '#/components/schemas/PrintedCurve'
          - type: 'null'
        curve_notes:
          type: array
          items:
            type: string
          description: The sentences that the certificate prints with its curve.
        guidance:
          oneOf:
          - $ref: '#/components/schemas/PrintedGuidance'
          - type: 'null'
      required:
      - checks
      - curve
      - curve_notes
      - guidance
      - is_final
      - mpe
      - name
      - phase
      - points
      - result_unit
      - rule
      - skipped
      - unit
      - verdict
    Problem:
      type: object
      description: RFC 9457 problem details. `field` and `detail` repeat the first
        of `errors`.
      required:
      - type
      - title
      - status
      - field
      - detail
      - errors
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        field:
          type:
          - string
          - 'null'
          description: A dotted path such as `ranges.1.unit`, or a header's name.
        detail:
          type: string
          description: What is wrong, and how to mend it.
        errors:
          type: array
          items:
            type: object
            required:
            - field
            - detail
            properties:
              field:
                type:
                - string
                - 'null'
                description: A dotted path such as `ranges.1.unit`, or a header's
                  name.
              detail:
                type: string
                description: What is wrong, and how to mend it.
    Procedure:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        code:
          type: string
          readOnly: true
          pattern: ^[-a-zA-Z0-9_]+$
        version:
          type: integer
          readOnly: true
        title:
          type: string
          readOnly: true
        state:
          enum:
          - draft
          - approved
          - retired
          type: string
          description: |-
            * `draft` - Draft
            * `approved` - Approved
            * `retired` - Retired
          x-spec-enum-id: 58ca9002826545c2
          readOnly: true
          default: draft
        approved_by:
          type:
          - string
          - 'null'
          readOnly: true
          description: Null for one that Etalon ships.
        approved_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        definition:
          $ref: '#/components/schemas/ProcedureDefinition'
      required:
      - approved_at
      - approved_by
      - code
      - definition
      - id
      - state
      - title
      - version
    ProcedureDefinition:
      additionalProperties: false
      description: One version of a procedure.
      properties:
        format:
          default: 1
          maximum: 1
          minimum: 1
          title: Format
          type: integer
        code:
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9-]*$
          title: Code
          type: string
        title:
          maxLength: 200
          minLength: 1
          title: Title
          type: string
        method:
          default: ''
          description: How the work is done. It is printed on the certificate.
          maxLength: 5000
          title: Method
          type: string
        kind:
          default: indicating
          enum:
          - indicating
          - material_measure
          title: Kind
          type: string
        document:
          default: calibration
          enum:
          - calibration
          - verification
          title: Document
          type: string
        unit:
          default: ''
          description: 'Of its points, and of `nominal` in formulas. Empty: any range''s
            own.'
          title: Unit
          type: string
        result_unit:
          default: ''
          description: 'Of the deviation and U. Empty: the range''s.'
          title: Result Unit
          type: string
        model:
          description: 'The deviation: indication minus reference, or measured value
            minus nominal.'
          maxLength: 2000
          title: Model
          type: string
        indication:
          default: nominal
          description: What the instrument showed, or was set to.
          maxLength: 2000
          title: Indication
          type: string
        inputs:
          items:
            $ref: '#/components/schemas/ProcedureDefinitionInput'
          maxItems: 60
          minItems: 1
          title: Inputs
          type: array
        correlations:
          default: []
          items:
            $ref: '#/components/schemas/ProcedureDefinitionCorrelation'
          maxItems: 3600
          title: Correlations
          type: array
        coverage:
          $ref: '#/components/schemas/ProcedureDefinitionCoverage'
          default:
            k: ''
            p: ''
            method: null
        second_order:
          default: false
          title: Second Order
          type: boolean
        points:
          default: []
          description: 'Values, or shares of the span such as 25 %. Empty: the standard''s.'
          items:
            minLength: 1
            type: string
          maxItems: 250
          title: Points
          type: array
        falling:
          default: false
          description: The points are taken rising, then falling.
          title: Falling
          type: boolean
        repeats:
          default: 3
          maximum: 100
          minimum: 1
          title: Repeats
          type: integer
        environment:
          additionalProperties:
            $ref: '#/components/schemas/ProcedureDefinitionLimits'
          default: {}
          description: In °C, %RH and hPa.
          propertyNames:
            enum:
            - temperature
            - humidity
            - pressure
          title: Environment
          type: object
        checks:
          default: []
          description: Qualitative checks, each answered yes or no.
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 50
          title: Checks
          type: array
        decision:
          $ref: '#/components/schemas/ProcedureDefinitionDecision'
        curve:
          anyOf:
          - $ref: '#/components/schemas/ProcedureDefinitionCurve'
          - type: 'null'
          default: null
        validity_months:
          anyOf:
          - maximum: 600
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: How long a verification holds.
          title: Validity Months
      required:
      - code
      - title
      - model
      - inputs
      - decision
      title: ProcedureDefinition
      type: object
    ProcedureDefinitionCorrelation:
      additionalProperties: false
      properties:
        a:
          maxLength: 200
          title: A
          type: string
        b:
          maxLength: 200
          title: B
          type: string
        r:
          minLength: 1
          title: R
          type: string
      required:
      - a
      - b
      - r
      title: ProcedureDefinitionCorrelation
      type: object
    ProcedureDefinitionCoverage:
      additionalProperties: false
      description: A fixed `k`, or a probability `p` (0.9545 if empty) and a `method`
        (student if empty).
      properties:
        k:
          default: ''
          title: K
          type: string
        p:
          default: ''
          title: P
          type: string
        method:
          anyOf:
          - enum:
            - student
            - dominant
            - monte_carlo
            type: string
          - type: 'null'
          default: null
          title: Method
      title: ProcedureDefinitionCoverage
      type: object
    ProcedureDefinitionCurve:
      additionalProperties: false
      properties:
        degree:
          maximum: 10
          minimum: 0
          title: Degree
          type: integer
        method:
          default: ols
          enum:
          - ols
          - wls
          - gls
          title: Method
          type: string
      required:
      - degree
      title: ProcedureDefinitionCurve
      type: object
    ProcedureDefinitionDecision:
      additionalProperties: false
      properties:
        rule:
          anyOf:
          - enum:
            - simple
            - guarded
            - four_zone
            - iso_14253
            - verification
            - z540_method6
            - rss
            - probability
            type: string
          - const: none
            type: string
          title: Rule
        r:
          default: ''
          description: The guard band as a multiple of U, for the rules that have
            one.
          title: R
          type: string
        minimum:
          default: ''
          description: The least conformance probability, for the probability rule.
          title: Minimum
          type: string
        q:
          default: ''
          description: U may be at most MPE/q, or the point is undecided.
          title: Q
          type: string
        fixed:
          default: false
          description: No customer or session may agree another rule.
          title: Fixed
          type: boolean
      required:
      - rule
      title: ProcedureDefinitionDecision
      type: object
    ProcedureDefinitionInput:
      additionalProperties: false
      properties:
        name:
          maxLength: 40
          title: Name
          type: string
        title:
          default: ''
          description: What people call it.
          maxLength: 200
          title: Title
          type: string
        source:
          enum:
          - readings
          - standard
          - resolution
          - condition
          - constant
          title: Source
          type: string
        unit:
          default: ''
          description: 'Empty: the range''s; for a condition or constant, the procedure''s.'
          title: Unit
          type: string
        difference:
          default: false
          description: A temperature here is a difference, so 1 °C is 1 K.
          title: Difference
          type: boolean
        type_a:
          default: scatter
          description: 'scatter: of the readings, unless the session gives a pooled
            deviation. pooled: always a pooled deviation. if_repeated: like scatter,
            but a single reading is allowed and adds no uncertainty.'
          enum:
          - scatter
          - pooled
          - if_repeated
          title: Type A
          type: string
        pooled_sd:
          default: ''
          description: The pooled deviation where the session gives none.
          title: Pooled Sd
          type: string
        paired_with:
          default: ''
          description: Another column of readings, taken at the same moments.
          maxLength: 200
          title: Paired With
          type: string
        role:
          default: ''
          description: The standard's part in the set-up. For a resolution, empty
            is the instrument.
          maxLength: 200
          title: Role
          type: string
        gives:
          default: value
          description: Its certified value or correction, or the limit of its drift
            or of its data sheet.
          enum:
          - value
          - correction
          - drift
          - mpe
          title: Gives
          type: string
        at:
          default: ''
          description: 'The input at whose estimate the standard is looked up. Empty:
            the nominal value.'
          maxLength: 200
          title: At
          type: string
        whole_interval:
          default: false
          description: A whole scale interval is the half-width, not half of one.
          title: Whole Interval
          type: boolean
        per:
          default: session
          enum:
          - session
          - point
          title: Per
          type: string
        ambient:
          anyOf:
          - enum:
            - temperature
            - humidity
            - pressure
            type: string
          - type: 'null'
          default: null
          description: Take it from the session's ambient conditions.
          title: Ambient
        entered_as:
          default: value
          description: Which figure the technician enters.
          enum:
          - value
          - u
          - half_width
          title: Entered As
          type: string
        default:
          type: string
          default: ''
          description: Used where nothing is entered.
          title: Default
        hint:
          default: ''
          description: Shown to the technician who enters it, and not on the certificate.
          maxLength: 200
          title: Hint
          type: string
        value:
          default: ''
          description: The estimate. Empty is 0.
          title: Value
          type: string
        u:
          default: ''
          title: U
          type: string
        U:
          default: ''
          title: U
          type: string
        k:
          default: ''
          title: K
          type: string
        half_width:
          default: ''
          title: Half Width
          type: string
        distribution:
          anyOf:
          - enum:
            - rectangular
            - triangular
            - arcsine
            - trapezoidal
            type: string
          - type: 'null'
          default: null
          description: Of a half-width or a limit. Empty is rectangular.
          title: Distribution
        beta:
          default: ''
          description: A trapezoid's top over its base.
          title: Beta
          type: string
        dof:
          default: ''
          description: Degrees of freedom. Empty is infinite.
          title: Dof
          type: string
        shared:
          default: false
          description: Its error is the same at all points, which widens a curve's
            band.
          title: Shared
          type: boolean
      required:
      - name
      - source
      title: ProcedureDefinitionInput
      type: object
    ProcedureDefinitionLimits:
      additionalProperties: false
      properties:
        low:
          default: ''
          title: Low
          type: string
        high:
          default: ''
          title: High
          type: string
      title: ProcedureDefinitionLimits
      type: object
    ProcedureRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        definition:
          $ref: '#/components/schemas/ProcedureDefinition'
      required:
      - definition
    ProfileColumn:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        key:
          type: string
        heading:
          type: string
        role:
          type: string
      required:
      - heading
      - key
      - role
    ProfileColumnRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        key:
          type: string
          minLength: 1
        heading:
          type: string
        role:
          type: string
          minLength: 1
      required:
      - heading
      - key
      - role
    Proposal:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        mapping:
          type:
          - object
          - 'null'
          additionalProperties: {}
          description: The table's first rows, and each column's role and why.
        profile:
          type:
          - string
          - 'null'
          description: The name of the profile that was used or saved.
        question:
          allOf:
          - $ref: '#/components/schemas/TableQuestion'
          description: Only where the reader must ask.
        number:
          type: string
        issuer:
          type: string
        issuer_kind:
          type: string
        accreditation:
          type: string
        calibrated_on:
          type:
          - string
          - 'null'
          format: date
        valid_until:
          type:
          - string
          - 'null'
          format: date
        out_of_tolerance:
          type: boolean
        items:
          type: array
          items:
            type: string
        offers:
          type: array
          items:
            $ref: '#/components/schemas/Offer'
        notes:
          type: array
          items:
            type: string
      required:
      - accreditation
      - calibrated_on
      - issuer
      - issuer_kind
      - items
      - mapping
      - notes
      - number
      - offers
      - out_of_tolerance
      - profile
      - valid_until
    ProposedSection:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        range:
          type: integer
        procedure:
          type: integer
        standards:
          type: object
          additionalProperties:
            type: integer
          readOnly: true
          description: By role. One that has no clear choice is left out.
      required:
      - procedure
      - range
      - standards
    PublicStanding:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        number:
          type: string
        kind:
          enum:
          - calibration
          - verification
          - rejection
          type: string
          description: |-
            * `calibration` - calibration
            * `verification` - verification
            * `rejection` - rejection
          x-spec-enum-id: b40830f34e861ca9
        status:
          enum:
          - issued
          - superseded
          - withdrawn
          type: string
          description: |-
            * `issued` - issued
            * `superseded` - superseded
            * `withdrawn` - withdrawn
          x-spec-enum-id: 7366c651f34e1a16
        verdict:
          type:
          - string
          - 'null'
          description: The instrument's. Empty where none is stated, and null unless
            `status` is issued.
        headline:
          type: string
          description: The word that the public page leads with, such as Rejected.
        valid_until:
          type:
          - string
          - 'null'
          description: The last day of a verification.
        issuer:
          type: string
        issued_on:
          type: string
        retracted_at:
          type:
          - string
          - 'null'
          format: date-time
        replaced_by:
          type:
          - string
          - 'null'
          description: The number of its amendment.
        replacement_in_force:
          type:
          - string
          - 'null'
          description: The number of the last in its line of amendments, unless that
            was withdrawn.
        pdf_sha256:
          type:
          - string
          - 'null'
          description: Of the original. Null until it is made.
        dcc_sha256:
          type:
          - string
          - 'null'
        signer:
          type: string
          description: The certificate of the lab's key, as PEM.
      required:
      - dcc_sha256
      - headline
      - issued_on
      - issuer
      - kind
      - number
      - pdf_sha256
      - replaced_by
      - replacement_in_force
      - retracted_at
      - signer
      - status
      - valid_until
      - verdict
    Range:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          maximum: 9223372036854775807
          minimum: 1
          format: int64
          description: Give it to change a range; leave it out to add one.
        name:
          type: string
          maxLength: 100
        unit:
          type: string
          maxLength: 40
        low:
          type: string
          examples:
          - '10.010'
          title: From
          maxLength: 40
        high:
          type: string
          examples:
          - '10.010'
          title: To
          maxLength: 40
        resolution:
          type: string
          examples:
          - '10.010'
          description: Empty for a material measure.
          maxLength: 40
        mpe:
          type: string
          maxLength: 1000
        procedure:
          title: Default procedure
          anyOf:
          - type: string
            maxLength: 60
            pattern: ^[-a-zA-Z0-9_]+$
          - type: string
            maxLength: 0
      required:
      - high
      - low
      - name
      - unit
    RangeAnswer:
      description: A statement is null where the points are too few for it.
      properties:
        x_min:
          title: X Min
          type: number
        x_max:
          title: X Max
          type: number
        rms:
          anyOf:
          - $ref: '#/components/schemas/RangeAnswerConstant'
          - type: 'null'
        worst_point:
          $ref: '#/components/schemas/RangeAnswerConstant'
        linear_sum:
          $ref: '#/components/schemas/RangeAnswerConstant'
        regression:
          anyOf:
          - $ref: '#/components/schemas/RangeAnswerConstant'
          - type: 'null'
        slope:
          anyOf:
          - $ref: '#/components/schemas/RangeAnswerSlope'
          - type: 'null'
        envelope:
          anyOf:
          - $ref: '#/components/schemas/RangeAnswerEnvelope'
          - type: 'null'
        recommended:
          anyOf:
          - enum:
            - rms
            - worst_point
            - linear_sum
            - regression
            - slope
            - envelope
            type: string
          - type: 'null'
          title: Recommended
        correction_advice:
          enum:
          - justified
          - not_justified
          - examine
          title: Correction Advice
          type: string
        warnings:
          items:
            $ref: '#/components/schemas/RangeAnswerCaution'
          title: Warnings
          type: array
      required:
      - x_min
      - x_max
      - rms
      - worst_point
      - linear_sum
      - regression
      - slope
      - envelope
      - recommended
      - correction_advice
      - warnings
      title: RangeAnswer
      type: object
    RangeAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: RangeAnswerCaution
      type: object
    RangeAnswerConstant:
      description: The same U everywhere. A statement that does not cover may not
        be certified.
      properties:
        U:
          title: U
          type: number
        covers:
          title: Covers
          type: boolean
      required:
      - U
      - covers
      title: RangeAnswerConstant
      type: object
    RangeAnswerEnvelope:
      description: U(X) runs straight from U_min at x_min to U_max at x_max.
      properties:
        U_min:
          title: U Min
          type: number
        U_max:
          title: U Max
          type: number
        covers:
          title: Covers
          type: boolean
      required:
      - U_min
      - U_max
      - covers
      title: RangeAnswerEnvelope
      type: object
    RangeAnswerSlope:
      description: U(X) = constant + relative·|X|.
      properties:
        constant:
          title: Constant
          type: number
        relative:
          title: Relative
          type: number
        significant:
          title: Significant
          type: boolean
        covers:
          title: Covers
          type: boolean
      required:
      - constant
      - relative
      - significant
      - covers
      title: RangeAnswerSlope
      type: object
    RangeRequest:
      additionalProperties: false
      description: State one uncertainty that holds over a range without any correction.
      properties:
        points:
          description: The calibrated points, in any order.
          items:
            $ref: '#/components/schemas/RangeRequestPoint'
          maxItems: 10000
          minItems: 1
          title: Points
          type: array
        x_min:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The start of the range; by default the lowest point.
          title: X Min
        x_max:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The end of the range; by default the highest point.
          title: X Max
        k:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 2.0
          description: The coverage factor.
          title: K
        repeatability_sd:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The standard deviation of one reading in use. With it, U holds
            for a single reading.
          title: Repeatability Sd
      required:
      - points
      title: RangeRequest
      type: object
    RangeRequestPoint:
      additionalProperties: false
      description: One calibrated point.
      properties:
        x:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: Where in the range the point lies.
          title: X
        deviation:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: Indication minus reference.
          title: Deviation
        u:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The standard uncertainty of the deviation.
          title: U
      required:
      - x
      - deviation
      - u
      title: RangeRequestPoint
      type: object
    Reading:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        point:
          type: integer
        column:
          type: string
          maxLength: 40
        repeat:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        value:
          type: string
          description: Empty where a cell was cleared.
        original:
          type:
          - string
          - 'null'
          description: As it was entered, if `value` is converted from it.
        excluded:
          type: boolean
        reason:
          type: string
        entered_by:
          type: string
        entered_at:
          type: string
          format: date-time
      required:
      - column
      - entered_by
      - id
      - original
      - point
      - repeat
      - value
    Recipient:
      type: object
      properties:
        address:
          type: string
          format: email
        state:
          type: string
          description: '`sent`, `unsent`, `cancelled`, `deferred` (4xx) or `refused`
            (5xx).'
        at:
          type:
          - string
          - 'null'
          format: date-time
          description: When the mail server answered.
        reply:
          type: string
          description: The server's words, if it did not accept.
      required:
      - address
      - at
      - reply
      - state
    RecomputedPoint:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        range:
          type: string
        phase:
          type: string
        nominal:
          type: string
          examples:
          - '10.010'
        label:
          type: string
        direction:
          type: string
        unit:
          type: string
        result_unit:
          type: string
        issued:
          $ref: '#/components/schemas/ComparedResult'
        recomputed:
          $ref: '#/components/schemas/ComparedResult'
        shift:
          type: string
          examples:
          - '10.010'
        beyond_U:
          type: boolean
        widens:
          type: boolean
          default: false
          description: The U that was issued is more than 5 % too small.
        flips:
          type: boolean
      required:
      - beyond_U
      - direction
      - flips
      - issued
      - label
      - nominal
      - phase
      - range
      - recomputed
      - result_unit
      - shift
      - unit
    Remark:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        code:
          type: string
        detail:
          type: string
      required:
      - code
      - detail
    Reminders:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        wanted:
          type: boolean
      required:
      - wanted
    RemindersRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        wanted:
          type: boolean
      required:
      - wanted
    ResetRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: A username or an e-mail address.
          maxLength: 254
      required:
      - name
    Residual:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        point:
          type: integer
        residual:
          type: string
      required:
      - point
      - residual
    Resting:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
          maxLength: 100
        instrument:
          type: integer
        customer:
          type:
          - integer
          - 'null'
        performed_on:
          type: string
          format: date
        verdict:
          type: string
      required:
      - id
      - instrument
      - number
      - performed_on
      - verdict
    RestingPage:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Resting'
        next:
          type:
          - string
          - 'null'
          format: uri
        count:
          type: integer
        incidents:
          type: array
          items:
            type: integer
          description: Their effects hold recomputed results.
      required:
      - count
      - incidents
      - next
      - results
    Results:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
        version:
          type: integer
        state:
          type: string
        verdict:
          type: string
          description: Empty while there is none.
        working:
          type: boolean
          description: A worker has yet to finish a curve or the Monte Carlo check.
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        findings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          description: For an open session; those that block come first.
        sections:
          type: array
          items:
            $ref: '#/components/schemas/SectionResult'
      required:
      - findings
      - id
      - jobs
      - sections
      - state
      - verdict
      - version
      - working
    ReturnRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        comment:
          type: string
          minLength: 1
          description: What the technician should mend.
          maxLength: 2000
      required:
      - comment
    RoundingAnswer:
      description: '`value` and `U` as plain decimal text, both ending at the place
        10**`exponent`.'
      properties:
        value:
          title: Value
          type: string
        U:
          title: U
          type: string
        exponent:
          title: Exponent
          type: integer
        raised_to_floor:
          title: Raised To Floor
          type: boolean
        warnings:
          items:
            $ref: '#/components/schemas/RoundingAnswerCaution'
          title: Warnings
          type: array
      required:
      - value
      - U
      - exponent
      - raised_to_floor
      - warnings
      title: RoundingAnswer
      type: object
    RoundingAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: RoundingAnswerCaution
      type: object
    RoundingRequest:
      additionalProperties: false
      description: Round a result and its expanded uncertainty for a report.
      properties:
        value:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The result. Decimal text is exact; a float is trusted to 15
            digits.
          title: Value
        U:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: Its expanded uncertainty, in the same unit.
          title: U
        mode:
          default: nearest
          description: How U is rounded. The value always goes to nearest.
          enum:
          - nearest
          - up
          title: Mode
          type: string
        floor:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: 'The accredited capability: no smaller U is reported.'
          title: Floor
      required:
      - value
      - U
      title: RoundingRequest
      type: object
    ScopeLine:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          description: As in the schedule of accreditation.
          maxLength: 200
        quantity:
          type: string
          readOnly: true
        unit:
          type: string
          maxLength: 40
        low:
          type: string
          examples:
          - '10.010'
          title: From
          maxLength: 40
        high:
          type: string
          examples:
          - '10.010'
          title: To
          maxLength: 40
        capability:
          type: string
          description: A number, or a formula in the value x, such as sqrt(0.05^2
            + (0.001*x)^2) or 2e-5*abs(x).
          maxLength: 300
        capability_unit:
          type: string
          title: Unit of the capability
          description: Empty means the line's unit.
          maxLength: 40
        procedure:
          title: Only for the procedure
          anyOf:
          - type: string
            maxLength: 60
            pattern: ^[-a-zA-Z0-9_]+$
          - type: string
            maxLength: 0
        function:
          type: string
          title: Only for the function
          description: Words that the range's name or the point's label must hold,
            such as “AC voltage”.
          maxLength: 100
      required:
      - capability
      - high
      - id
      - low
      - name
      - quantity
      - unit
    ScopeLineRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          description: As in the schedule of accreditation.
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: From
          maxLength: 40
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          minLength: 1
          title: To
          maxLength: 40
        capability:
          type: string
          minLength: 1
          description: A number, or a formula in the value x, such as sqrt(0.05^2
            + (0.001*x)^2) or 2e-5*abs(x).
          maxLength: 300
        capability_unit:
          type: string
          title: Unit of the capability
          description: Empty means the line's unit.
          maxLength: 40
        procedure:
          title: Only for the procedure
          anyOf:
          - type: string
            maxLength: 60
            pattern: ^[-a-zA-Z0-9_]+$
          - type: string
            maxLength: 0
        function:
          type: string
          title: Only for the function
          description: Words that the range's name or the point's label must hold,
            such as “AC voltage”.
          maxLength: 100
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - capability
      - high
      - low
      - name
      - unit
    Section:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        range:
          type: integer
        unit:
          type: string
        procedure:
          type: integer
        standards:
          type: object
          additionalProperties:
            type: integer
          readOnly: true
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        repeats:
          type: integer
          maximum: 100
          minimum: 1
          title: Readings at each point
        conditions:
          type: object
          additionalProperties:
            type: string
        checks:
          type: object
          additionalProperties:
            type: boolean
        pooled:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Pooled'
        curve_degree:
          type:
          - integer
          - 'null'
          maximum: 10
          minimum: 0
          title: Degree of the curve
        curve_method:
          enum:
          - ols
          - wls
          - gls
          type: string
          description: |-
            * `ols` - Equal weights (OLS)
            * `wls` - Weighted by each point's uncertainty (WLS)
            * `gls` - Full covariance of the points (GLS)
          x-spec-enum-id: d3d91ea9df223cb6
          title: Method of the fit
        guidance:
          type: boolean
          title: Print guidance for the user
        statement:
          enum:
          - rms
          - worst_point
          - linear_sum
          - regression
          - slope
          - envelope
          - ''
          type: string
          description: |-
            * `rms` - Root mean square of the deviations
            * `worst_point` - Worst point, in quadrature
            * `linear_sum` - Worst point, added linearly
            * `regression` - Regression, one figure
            * `slope` - A constant plus a share of the indication
            * `envelope` - A straight envelope
          x-spec-enum-id: 292374f3c75c08bc
          title: One U for the whole range
        statement_low:
          type: string
          examples:
          - '10.010'
          title: From
          description: Empty means the lowest point.
          maxLength: 40
        statement_high:
          type: string
          examples:
          - '10.010'
          title: To
          description: Empty means the highest point.
          maxLength: 40
        choices:
          type: object
          additionalProperties:
            type: string
        skip_reason:
          type: string
          title: Why it is left out
          maxLength: 2000
        points:
          type: array
          items:
            $ref: '#/components/schemas/Point'
      required:
      - checks
      - choices
      - conditions
      - id
      - points
      - pooled
      - procedure
      - range
      - repeats
      - standards
      - unit
    SectionResult:
      type: object
      description: What a session's section and a certificate's have in common.
      properties:
        phase:
          type: string
        unit:
          type: string
        result_unit:
          type: string
        mpe:
          type: string
        rule:
          type:
          - object
          - 'null'
          additionalProperties: {}
        verdict:
          type:
          - string
          - 'null'
        id:
          type: integer
        range:
          type: integer
        name:
          type: string
        procedure:
          type: integer
        complete:
          type: boolean
        problems:
          type: array
          items:
            $ref: '#/components/schemas/Obstacle'
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointResult'
        curve:
          oneOf:
          - $ref: '#/components/schemas/FittedCurve'
          - type: 'null'
          readOnly: true
          description: Null until a worker has fitted it to the present readings.
        guidance:
          type:
          - object
          - 'null'
          additionalProperties: {}
          description: For the instrument's user.
        questions:
          type: array
          items:
            $ref: '#/components/schemas/ChoiceQuestion'
          readOnly: true
      required:
      - complete
      - curve
      - guidance
      - id
      - mpe
      - name
      - phase
      - points
      - problems
      - procedure
      - questions
      - range
      - result_unit
      - rule
      - unit
      - verdict
    Session:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
          readOnly: true
        state:
          enum:
          - draft
          - submitted
          - approved
          - cancelled
          type: string
          description: |-
            * `draft` - Draft
            * `submitted` - Submitted
            * `approved` - Approved
            * `cancelled` - Cancelled
          x-spec-enum-id: e2c3b56b75e4f80d
          readOnly: true
        version:
          type: integer
          readOnly: true
        verdict:
          type: string
          readOnly: true
        returned:
          type: boolean
          readOnly: true
          description: '`comment` says why.'
        comment:
          type: string
          readOnly: true
        instrument:
          type: integer
        performed_on:
          type: string
          format: date
          title: Day of the work
        received_on:
          type:
          - string
          - 'null'
          format: date
        place:
          type: string
          description: Empty means in the laboratory.
          maxLength: 300
        item_condition:
          type: string
          title: Condition on receipt
          maxLength: 500
        temperature:
          type: string
          examples:
          - '10.010'
          title: Temperature in °C
          maxLength: 40
        humidity:
          type: string
          examples:
          - '10.010'
          title: Relative humidity in %
          maxLength: 40
        pressure:
          type: string
          examples:
          - '10.010'
          title: Air pressure in hPa
          maxLength: 40
        departures:
          type: string
          title: Departures from the method
          maxLength: 2000
        remarks:
          type: string
          title: Remarks on the certificate
          maxLength: 4000
        mark_number:
          type: string
          title: Number of the verification mark
          maxLength: 60
        annex:
          type: boolean
          title: Print budgets and curve covariance as an annex
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type: string
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type: string
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        opened_by:
          type: string
        submitted_by:
          type:
          - string
          - 'null'
        submitted_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        approved_by:
          type:
          - string
          - 'null'
        approved_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        certificate:
          type:
          - integer
          - 'null'
        amends:
          type:
          - integer
          - 'null'
          readOnly: true
        amendment_reason:
          type: string
          readOnly: true
        keeps_results:
          type: boolean
          readOnly: true
        sections:
          type: array
          items:
            $ref: '#/components/schemas/Section'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: About the change that this answers.
      required:
      - amendment_reason
      - amends
      - approved_at
      - approved_by
      - certificate
      - comment
      - id
      - instrument
      - keeps_results
      - number
      - opened_by
      - performed_on
      - returned
      - sections
      - state
      - submitted_at
      - submitted_by
      - verdict
      - version
    SessionProposal:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        instrument:
          type: integer
        sections:
          type: array
          items:
            $ref: '#/components/schemas/ProposedSection'
      required:
      - instrument
      - sections
    SessionSummary:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        number:
          type: string
          readOnly: true
        state:
          enum:
          - draft
          - submitted
          - approved
          - cancelled
          type: string
          description: |-
            * `draft` - Draft
            * `submitted` - Submitted
            * `approved` - Approved
            * `cancelled` - Cancelled
          x-spec-enum-id: e2c3b56b75e4f80d
          readOnly: true
        version:
          type: integer
          readOnly: true
        verdict:
          type: string
          readOnly: true
        returned:
          type: boolean
          readOnly: true
          description: '`comment` says why.'
        comment:
          type: string
          readOnly: true
        instrument:
          type: integer
        performed_on:
          type: string
          format: date
          title: Day of the work
        received_on:
          type:
          - string
          - 'null'
          format: date
        place:
          type: string
          description: Empty means in the laboratory.
          maxLength: 300
        item_condition:
          type: string
          title: Condition on receipt
          maxLength: 500
        temperature:
          type: string
          examples:
          - '10.010'
          title: Temperature in °C
          maxLength: 40
        humidity:
          type: string
          examples:
          - '10.010'
          title: Relative humidity in %
          maxLength: 40
        pressure:
          type: string
          examples:
          - '10.010'
          title: Air pressure in hPa
          maxLength: 40
        departures:
          type: string
          title: Departures from the method
          maxLength: 2000
        remarks:
          type: string
          title: Remarks on the certificate
          maxLength: 4000
        mark_number:
          type: string
          title: Number of the verification mark
          maxLength: 60
        annex:
          type: boolean
          title: Print budgets and curve covariance as an annex
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type: string
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type: string
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        opened_by:
          type: string
        submitted_by:
          type:
          - string
          - 'null'
        submitted_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        approved_by:
          type:
          - string
          - 'null'
        approved_at:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        certificate:
          type:
          - integer
          - 'null'
        amends:
          type:
          - integer
          - 'null'
          readOnly: true
        amendment_reason:
          type: string
          readOnly: true
        keeps_results:
          type: boolean
          readOnly: true
      required:
      - amendment_reason
      - amends
      - approved_at
      - approved_by
      - certificate
      - comment
      - id
      - instrument
      - keeps_results
      - number
      - opened_by
      - performed_on
      - returned
      - state
      - submitted_at
      - submitted_by
      - verdict
      - version
    SetupRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        key:
          type: string
          minLength: 1
          description: The last part of the set-up link that `etalon serve` printed.
        lab:
          $ref: '#/components/schemas/LabRequest'
        username:
          type: string
          minLength: 1
        name:
          type: string
          minLength: 1
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
        roles:
          type: array
          items:
            enum:
            - administrator
            - technician
            - qa
            type: string
            description: |-
              * `administrator` - administrator
              * `technician` - technician
              * `qa` - qa
            x-spec-enum-id: b8e59833d087e465
          description: The first user is an administrator, and may have these roles
            too.
          maxItems: 20
      required:
      - key
      - lab
      - name
      - password
      - username
    SkipNumbersRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        last_issued:
          type: string
          minLength: 1
          description: Of a certificate or of a comparison report.
          maxLength: 100
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - last_issued
      - reason
    SkippedPoint:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        nominal:
          type: string
        label:
          type: string
        skip_reason:
          type: string
      required:
      - label
      - nominal
      - skip_reason
    Standard:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          description: As it is printed on certificates.
          maxLength: 200
        instrument:
          type: integer
          description: One of the lab's own. Or give `maker`, `model` and `serial_number`,
            and it is registered.
        maker:
          type: string
          readOnly: true
        model:
          type: string
          readOnly: true
        serial_number:
          type: string
          readOnly: true
        drift:
          type: string
          description: 'The most it changes between calibrations, written like an
            MPE with units: 30 nm, or 0.002 %.'
          maxLength: 1000
        drift_is_yearly:
          type: boolean
          title: That limit is for one year
          description: It then grows with the time since calibration. Otherwise all
            of it counts from the first day.
        drift_rate:
          type: string
          title: Known change per year
          description: 'Of the true value, with its sign: -0.02 mg, or +1.5 ppm. Sessions
            correct for it.'
          maxLength: 1000
        follows_history:
          type: boolean
          title: Correct for the drift fitted to its certificates
          description: Value by value, from the third certificate on. The fit's uncertainty
            joins that of the value.
        certificates:
          type: array
          items:
            type: integer
          readOnly: true
        is_quarantined:
          type: boolean
          readOnly: true
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: 'Code `bare_number`: a limit like `0.09 % + 2`, whose 2 may
            be counts. Also `twin`, `leading_zeros` and `merged`.'
      required:
      - certificates
      - id
      - is_quarantined
      - maker
      - model
      - name
      - serial_number
      - warnings
    StandardCertificate:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        standard:
          type: integer
        values:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValue'
        as_found:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValue'
          description: Before an adjustment, if one was made.
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedCurve'
        rests_on:
          type: array
          items:
            type: integer
        document_url:
          type:
          - string
          - 'null'
          readOnly: true
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: In the answer to a change.
        number:
          type: string
          title: Certificate number
          maxLength: 100
        issuer:
          type: string
          maxLength: 200
        issuer_kind:
          enum:
          - national_institute
          - reference_material
          - accredited_lab
          - this_lab
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `reference_material` - Producer of a certified reference material
            * `accredited_lab` - Accredited laboratory
            * `this_lab` - This laboratory
            * `other` - Other, without accreditation
          x-spec-enum-id: 05db0d317be8b02a
          title: Kind of issuer
        accreditation:
          type: string
          title: Issuer's accreditation
          maxLength: 200
        calibrated_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
        form:
          enum:
          - set
          - table
          - curve
          - verified
          type: string
          description: |-
            * `set` - Single values, such as a set of gauge blocks or weights
            * `table` - A table to interpolate, as for a thermometer or a calibrator
            * `curve` - A correction curve with the covariance of its coefficients
            * `verified` - A verification: only an MPE is known
          x-spec-enum-id: 0d1609ce4e509e80
          title: What it states
        out_of_tolerance:
          type: boolean
          title: It was found out of tolerance
          description: Releasing the certificate then quarantines the standard and
            lists the work that rests on it.
        correlated:
          type: boolean
          title: Its values share their errors
          description: Keep this unless the certificate says that its values are independent.
        mpe:
          type: string
          title: MPE on verification
          maxLength: 1000
        unit:
          type: string
          maxLength: 40
        low:
          type: string
          examples:
          - '10.010'
          title: Verified from
          maxLength: 40
        high:
          type: string
          examples:
          - '10.010'
          title: Verified to
          maxLength: 40
        resolution:
          type: string
          examples:
          - '10.010'
          description: Needed if the MPE is in digits.
          maxLength: 40
        verified:
          enum:
          - new
          - in_service
          type: string
          description: |-
            * `new` - Newly verified
            * `in_service` - In service since its verification
          x-spec-enum-id: b4875443fc839a7b
          title: State
        state:
          enum:
          - draft
          - released
          - superseded
          - withdrawn
          type: string
          description: |-
            * `draft` - Not released
            * `released` - Released
            * `superseded` - Superseded
            * `withdrawn` - Withdrawn
          x-spec-enum-id: c47f73da094be819
          readOnly: true
        withdrawal_reason:
          type: string
          readOnly: true
        is_derived:
          type: boolean
          readOnly: true
        applies_from:
          type:
          - string
          - 'null'
          format: date
          readOnly: true
        replaced_by:
          type:
          - integer
          - 'null'
          readOnly: true
      required:
      - applies_from
      - calibrated_on
      - document_url
      - id
      - is_derived
      - issuer
      - issuer_kind
      - number
      - replaced_by
      - standard
      - state
      - valid_until
      - warnings
      - withdrawal_reason
    StandardCertificateRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
        values:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValueRequest'
          maxItems: 2000
        as_found:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedValueRequest'
          description: Before an adjustment, if one was made.
          maxItems: 2000
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CertifiedCurveRequest'
          maxItems: 100
        rests_on:
          type: array
          items:
            type: integer
          maxItems: 1000
        release:
          type: boolean
          writeOnly: true
          description: A QA manager's way to release it at once. Else it is a draft.
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Needed to change one that is released.
          maxLength: 2000
        number:
          type: string
          minLength: 1
          title: Certificate number
          maxLength: 100
        issuer:
          type: string
          minLength: 1
          maxLength: 200
        issuer_kind:
          enum:
          - national_institute
          - reference_material
          - accredited_lab
          - this_lab
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `reference_material` - Producer of a certified reference material
            * `accredited_lab` - Accredited laboratory
            * `this_lab` - This laboratory
            * `other` - Other, without accreditation
          x-spec-enum-id: 05db0d317be8b02a
          title: Kind of issuer
        accreditation:
          type: string
          title: Issuer's accreditation
          maxLength: 200
        calibrated_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
        form:
          enum:
          - set
          - table
          - curve
          - verified
          type: string
          description: |-
            * `set` - Single values, such as a set of gauge blocks or weights
            * `table` - A table to interpolate, as for a thermometer or a calibrator
            * `curve` - A correction curve with the covariance of its coefficients
            * `verified` - A verification: only an MPE is known
          x-spec-enum-id: 0d1609ce4e509e80
          title: What it states
        out_of_tolerance:
          type: boolean
          title: It was found out of tolerance
          description: Releasing the certificate then quarantines the standard and
            lists the work that rests on it.
        correlated:
          type: boolean
          title: Its values share their errors
          description: Keep this unless the certificate says that its values are independent.
        mpe:
          type: string
          title: MPE on verification
          maxLength: 1000
        unit:
          type: string
          maxLength: 40
        low:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Verified from
          maxLength: 40
        high:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Verified to
          maxLength: 40
        resolution:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: Needed if the MPE is in digits.
          maxLength: 40
        verified:
          enum:
          - new
          - in_service
          type: string
          description: |-
            * `new` - Newly verified
            * `in_service` - In service since its verification
          x-spec-enum-id: b4875443fc839a7b
          title: State
      required:
      - calibrated_on
      - issuer
      - issuer_kind
      - number
      - standard
      - valid_until
    StandardChain:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        links:
          type: array
          items:
            $ref: '#/components/schemas/StandardLink'
          description: From the SI downwards.
        is_unbroken:
          type: boolean
        obstacle:
          type: string
          description: Why the standard cannot be used on that day. Empty if it can.
      required:
      - is_unbroken
      - links
      - obstacle
    StandardLink:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          description: Of the standard's certificate.
        level:
          type: integer
          description: 1 at the bottom.
        rests_on:
          type: array
          items:
            type: integer
        ends_chain:
          type: boolean
        standard_id:
          type: integer
        name:
          type: string
        type:
          type: string
        serial_number:
          type: string
        number:
          type: string
        issuer:
          type: string
        issuer_kind:
          type: string
        accreditation:
          type: string
        calibrated_on:
          type: string
        valid_until:
          type: string
        U:
          type: array
          items:
            $ref: '#/components/schemas/UncertaintySpan'
          description: One span for each quantity. None for a verification.
        mpe:
          type: string
        state:
          type: string
        fault:
          type: string
          description: Why this link does not hold. Empty if it does.
      required:
      - U
      - accreditation
      - calibrated_on
      - ends_chain
      - fault
      - id
      - issuer
      - issuer_kind
      - level
      - mpe
      - name
      - number
      - rests_on
      - serial_number
      - standard_id
      - state
      - type
      - valid_until
    StandardWithdrawalRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: Kept in the audit trail.
          maxLength: 2000
      required:
      - reason
    StartRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        instruments:
          type: array
          items:
            type: integer
          maxItems: 50
          minItems: 1
        performed_on:
          type: string
          format: date
          title: Day of the work
          description: Today, unless given.
        received_on:
          type:
          - string
          - 'null'
          format: date
        place:
          type: string
          description: Empty means in the laboratory.
          maxLength: 300
        item_condition:
          type: string
          title: Condition on receipt
          maxLength: 500
        temperature:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Temperature in °C
          maxLength: 40
        humidity:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Relative humidity in %
          maxLength: 40
        pressure:
          type:
          - string
          - number
          examples:
          - '10.010'
          title: Air pressure in hPa
          maxLength: 40
        departures:
          type: string
          title: Departures from the method
          maxLength: 2000
        remarks:
          type: string
          title: Remarks on the certificate
          maxLength: 4000
        mark_number:
          type: string
          title: Number of the verification mark
          maxLength: 60
        annex:
          type: boolean
          title: Print budgets and curve covariance as an annex
        decision_rule:
          enum:
          - simple
          - guarded
          - four_zone
          - iso_14253
          - verification
          - z540_method6
          - rss
          - probability
          - none
          - ''
          type: string
          description: |-
            * `simple` - Simple acceptance
            * `guarded` - Guarded acceptance
            * `four_zone` - Guard band with conditional verdicts
            * `iso_14253` - ISO 14253-1
            * `verification` - Legal verification
            * `z540_method6` - ANSI Z540.3 method 6
            * `rss` - Root-sum-square guard band
            * `probability` - Minimum conformance probability
            * `none` - No conformity statement
          x-spec-enum-id: e184b6cad7fff229
        guard_band:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: As a multiple of U, for the rules that have one. Empty means
            1.
          maxLength: 40
        minimum_probability:
          type:
          - string
          - number
          examples:
          - '10.010'
          description: For the probability rule. Empty means 0.95.
          maxLength: 40
        sections:
          type: array
          items:
            $ref: '#/components/schemas/NewSectionRequest'
          maxItems: 100
      required:
      - instruments
    Started:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        sessions:
          type: array
          items:
            type: integer
        left:
          type: integer
          description: A call starts at most 50. Call again while some are left.
      required:
      - left
      - sessions
    StartedSessions:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        sessions:
          type: array
          items:
            $ref: '#/components/schemas/SessionSummary'
      required:
      - sessions
    Status:
      type: object
      properties:
        problems:
          type: array
          items:
            $ref: '#/components/schemas/StatusProblem'
          description: Empty when all is well.
        version:
          type: string
        database:
          type: string
        processes:
          type: array
          items:
            $ref: '#/components/schemas/StatusProcess'
        queue:
          $ref: '#/components/schemas/StatusQueue'
        troubled_jobs:
          type: array
          items:
            $ref: '#/components/schemas/StatusJob'
          description: The newest of those whose last attempt failed.
        mail:
          $ref: '#/components/schemas/StatusMail'
        last_backup:
          oneOf:
          - $ref: '#/components/schemas/StatusBackup'
          - type: 'null'
        disks:
          type: array
          items:
            $ref: '#/components/schemas/StatusDisk'
          description: The data folder's, and PostgreSQL's if it can be seen.
      required:
      - database
      - disks
      - last_backup
      - mail
      - problems
      - processes
      - queue
      - troubled_jobs
      - version
    StatusBackup:
      type: object
      properties:
        at:
          type: string
          format: date-time
        file:
          type: string
          description: Empty after a restore by release 0.1.0.
        size:
          type: string
        keys:
          type: boolean
      required:
      - at
      - file
      - keys
      - size
    StatusDisk:
      type: object
      properties:
        folder:
          type: string
        free:
          type: integer
          description: In bytes.
        size:
          type: integer
          description: In bytes.
      required:
      - folder
      - free
      - size
    StatusJob:
      type: object
      properties:
        id:
          type: integer
        task:
          type: string
        record_id:
          type: integer
        state:
          type: string
          description: '`failed` once it is given up; before that it is tried again
            by itself.'
        attempts:
          type: integer
        error:
          type: string
        touched_at:
          type: string
          format: date-time
        request_id:
          type: string
          description: Search the logs for it.
      required:
      - attempts
      - error
      - id
      - record_id
      - request_id
      - state
      - task
      - touched_at
    StatusMail:
      type: object
      properties:
        server:
          type: string
          description: Empty if none is set.
        last_sent_at:
          type:
          - string
          - 'null'
          format: date-time
        unsent:
          type: integer
      required:
      - last_sent_at
      - server
      - unsent
    StatusProblem:
      type: object
      properties:
        code:
          type: string
        detail:
          type: string
      required:
      - code
      - detail
    StatusProcess:
      type: object
      properties:
        name:
          type: string
          description: Its host and process id.
        role:
          type: string
          description: '`worker` or `schedule`.'
        alive:
          type: boolean
        version:
          type: string
        started_at:
          type: string
          format: date-time
        seen_at:
          type: string
          format: date-time
      required:
      - alive
      - name
      - role
      - seen_at
      - started_at
      - version
    StatusQueue:
      type: object
      properties:
        broker:
          type: string
          description: '`folder` or `Redis`.'
        broker_answers:
          type: boolean
        waiting:
          type: integer
        waiting_since:
          type:
          - string
          - 'null'
          format: date-time
        running:
          type: integer
        failed:
          type: integer
      required:
      - broker
      - broker_answers
      - failed
      - running
      - waiting
      - waiting_since
    TableQuestion:
      type: object
      description: Send the file again with `option` set to a choice's value, or to
        free text where there are no choices.
      properties:
        detail:
          type: string
        cell:
          type:
          - string
          - 'null'
        option:
          type: string
        choices:
          type: array
          items:
            $ref: '#/components/schemas/AnswerChoice'
      required:
      - cell
      - choices
      - detail
      - option
    TakeUpRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        standard:
          type: integer
      required:
      - standard
    TakenUp:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        incidents:
          type: array
          items:
            type: integer
      required:
      - incidents
    TellingRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        customer:
          type: integer
        text:
          type: string
          minLength: 1
          description: Who was told what, and how.
        day:
          type: string
          format: date
          description: Today, unless given.
      required:
      - customer
      - text
    Token:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        begins_with:
          type: string
          maxLength: 8
        made_at:
          type: string
          format: date-time
        expires_at:
          type: string
          format: date-time
      required:
      - begins_with
      - expires_at
      - id
    TokenWishRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          default: ''
          description: What it is for.
          maxLength: 100
        days:
          type: integer
          maximum: 365
          minimum: 1
          default: 365
    TrailCheck:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        head:
          type:
          - string
          - 'null'
          description: Keep it elsewhere. Null until something is sealed.
        faults:
          type: array
          items:
            type: string
          description: Empty if all is untouched.
        events:
          type: integer
        documents:
          type: integer
        records:
          type: integer
          description: Readings, certificates and reports.
      required:
      - documents
      - events
      - faults
      - head
      - records
    TrailHead:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        head:
          type:
          - string
          - 'null'
          description: Keep it elsewhere. Null until something is sealed.
      required:
      - head
    TransferStandard:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
        reading_unit:
          type:
          - string
          - 'null'
        transfer_drift:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
          description: The relative half-width of its drift.
        w_realization:
          type:
          - string
          - 'null'
          examples:
          - '10.010'
          description: The standard machine's relative standard uncertainty.
        steps:
          type: array
          items:
            $ref: '#/components/schemas/ForceStep'
      required:
      - name
    TransferStandardRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
        reading_unit:
          type:
          - string
          - 'null'
        transfer_drift:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
          description: The relative half-width of its drift.
        w_realization:
          type:
          - string
          - number
          - 'null'
          examples:
          - '10.010'
          description: The standard machine's relative standard uncertainty.
        steps:
          type: array
          items:
            $ref: '#/components/schemas/ForceStepRequest'
          maxItems: 50
      required:
      - name
    TrialRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        values:
          type: object
          additionalProperties:
            type:
            - string
            - number
            examples:
            - '10.010'
            minLength: 1
          description: Replace `assumed` figures, by name.
          maxProperties: 200
    TrialResult:
      type: object
      description: Figures are null while the point cannot be evaluated; `problems`
        says why.
      properties:
        nominal:
          type: string
        label:
          type: string
        direction:
          type: string
        indication:
          type:
          - string
          - 'null'
          description: The mean indication, in `unit`. Null for a material measure.
        reference:
          type:
          - string
          - 'null'
          description: The reference value, in `unit`. Null for a material measure.
        value:
          type:
          - string
          - 'null'
          description: A material measure's measured value, in `unit`.
        deviation:
          type:
          - string
          - 'null'
          description: Indication minus reference, or measured value minus nominal,
            in `result_unit`.
        correction:
          type:
          - string
          - 'null'
          description: The negative of the deviation.
        U:
          type:
          - string
          - 'null'
          description: Expanded uncertainty, in `result_unit`.
        k:
          type:
          - string
          - 'null'
        lower:
          type:
          - string
          - 'null'
          description: The lower limit of the deviation.
        upper:
          type:
          - string
          - 'null'
          description: The upper limit of the deviation.
        verdict:
          type:
          - string
          - 'null'
          description: Null where no conformity is stated.
        hysteresis:
          type:
          - string
          - 'null'
        in_scope:
          type:
          - boolean
          - 'null'
        conformance_probability:
          type:
          - string
          - 'null'
          description: In %.
        tur:
          type:
          - string
          - 'null'
        raised_to_floor:
          type:
          - boolean
          - 'null'
        budget:
          oneOf:
          - $ref: '#/components/schemas/BudgetTable'
          - type: 'null'
        choices:
          type: array
          items:
            $ref: '#/components/schemas/PointChoice'
        calculations:
          type: array
          items:
            $ref: '#/components/schemas/Calculation'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        problems:
          type: array
          items:
            $ref: '#/components/schemas/Obstacle'
        unit:
          type: string
        result_unit:
          type: string
        assumed:
          type: array
          items:
            $ref: '#/components/schemas/Assumed'
      required:
      - U
      - assumed
      - budget
      - conformance_probability
      - correction
      - deviation
      - direction
      - hysteresis
      - in_scope
      - indication
      - k
      - label
      - lower
      - nominal
      - problems
      - raised_to_floor
      - reference
      - result_unit
      - tur
      - unit
      - upper
      - value
      - verdict
    Twin:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
        name:
          type: string
      required:
      - id
      - name
    TwinSet:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        collection:
          type: string
          description: 'Such as `customers`: where these records are.'
        records:
          type: array
          items:
            $ref: '#/components/schemas/Twin'
          description: Oldest first.
      required:
      - collection
      - records
    Twins:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/TwinSet'
          description: The first 200 sets of each collection.
        count:
          type: integer
          description: Of all sets.
      required:
      - count
      - results
    TwoStepOffRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
      required:
      - password
    TwoStepOffer:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        key:
          type: string
          description: In base 32.
        otpauth:
          type: string
          description: 'The same as an otpauth: address, for a QR code.'
      required:
      - key
      - otpauth
    TwoStepOnRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
        key:
          type: string
          minLength: 1
          pattern: ^[A-Z2-7]{32}$
        code:
          type: string
          minLength: 1
          maxLength: 20
      required:
      - code
      - key
      - password
    UncertaintySpan:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        low:
          type: string
          examples:
          - '10.010'
        high:
          type: string
          examples:
          - '10.010'
        unit:
          type: string
      required:
      - high
      - low
      - unit
    UnsavedTrialRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        values:
          type: object
          additionalProperties:
            type:
            - string
            - number
            examples:
            - '10.010'
            minLength: 1
          description: Replace `assumed` figures, by name.
          maxProperties: 200
        definition:
          $ref: '#/components/schemas/ProcedureDefinition'
      required:
      - definition
    UploadRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        file:
          type: string
          format: binary
      required:
      - file
    UsageAnswer:
      description: |-
        Expanded uncertainties at k = 2.

        `U_corrected` is for a user who applies the correction. For one who does not, `U_quadrature` is the recommended
        form and `U_linear` the other. `U_direct` exists only from readings and for m = 1.
      properties:
        U_corrected:
          title: U Corrected
          type: number
        U_quadrature:
          title: U Quadrature
          type: number
        U_linear:
          title: U Linear
          type: number
        U_direct:
          anyOf:
          - type: number
          - type: 'null'
          title: U Direct
        warnings:
          items:
            $ref: '#/components/schemas/UsageAnswerCaution'
          title: Warnings
          type: array
      required:
      - U_corrected
      - U_quadrature
      - U_linear
      - U_direct
      - warnings
      title: UsageAnswer
      type: object
    UsageAnswerCaution:
      description: An entry of an answer's `warnings`.
      properties:
        code:
          title: Code
          type: string
        detail:
          title: Detail
          type: string
      required:
      - code
      - detail
      title: UsageAnswerCaution
      type: object
    UsageRequest:
      additionalProperties: false
      description: One calibration point, as `deviation`, `repeatability_sd` and `n`,
        or as `readings` and `reference`.
      properties:
        u_reference:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          description: The standard uncertainty of the reference value.
          title: U Reference
        deviation:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The mean indication minus the reference value.
          title: Deviation
        repeatability_sd:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The standard deviation of a single indication.
          title: Repeatability Sd
        n:
          anyOf:
          - ge: 1
            le: 1000000000000000
            type: integer
          - type: 'null'
          default: null
          description: How many readings the calibration averaged.
          title: N
        readings:
          anyOf:
          - items:
              anyOf:
              - type: number
              - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
                type: string
            maxItems: 100000
            minItems: 2
            type: array
          - type: 'null'
          default: null
          description: The indications at calibration.
          title: Readings
        reference:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          - type: 'null'
          default: null
          description: The reference value at which they were read.
          title: Reference
        m:
          default: 1
          description: How many readings the user averages.
          maximum: 1000000000000000
          minimum: 1
          title: M
          type: integer
        u_use:
          anyOf:
          - type: number
          - pattern: ^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$
            type: string
          default: 0.0
          description: The standard uncertainty that the conditions of use add.
          title: U Use
      required:
      - u_reference
      title: UsageRequest
      type: object
    UseAsStandardRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        range_name:
          type: string
          minLength: 1
          default: ''
          description: Needed where several ranges were verified.
    User:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        username:
          type: string
          pattern: ^[\w.@+'!#$%&*/=?^`{|}~-]+$
          maxLength: 150
        name:
          type: string
          title: Full name
          description: As it is printed on certificates.
          maxLength: 200
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        roles:
          type: array
          items:
            enum:
            - administrator
            - technician
            - qa
            - customer
            type: string
            description: |-
              * `administrator` - Administrator
              * `technician` - Technician
              * `qa` - QA manager
              * `customer` - Customer
            x-spec-enum-id: 1b92be08443fbe12
          maxItems: 4
        customer:
          type:
          - integer
          - 'null'
          description: With the role `customer`.
        is_active:
          type: boolean
          title: May sign in
        two_step:
          type: boolean
          readOnly: true
        locked_out:
          type: boolean
          readOnly: true
        last_login:
          type:
          - string
          - 'null'
          format: date-time
          readOnly: true
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          readOnly: true
          description: Codes `twin` and `merged`. Empty in a list.
      required:
      - id
      - last_login
      - locked_out
      - name
      - roles
      - two_step
      - username
      - warnings
    UserRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        username:
          type: string
          minLength: 1
          pattern: ^[\w.@+'!#$%&*/=?^`{|}~-]+$
          maxLength: 150
        name:
          type: string
          minLength: 1
          title: Full name
          description: As it is printed on certificates.
          maxLength: 200
        email:
          title: E-mail
          anyOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        roles:
          type: array
          items:
            enum:
            - administrator
            - technician
            - qa
            - customer
            type: string
            description: |-
              * `administrator` - Administrator
              * `technician` - Technician
              * `qa` - QA manager
              * `customer` - Customer
            x-spec-enum-id: 1b92be08443fbe12
          maxItems: 4
        customer:
          type:
          - integer
          - 'null'
          description: With the role `customer`.
        is_active:
          type: boolean
          title: May sign in
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 1000
      required:
      - name
      - password
      - roles
      - username
    ValidationExample:
      type: object
      properties:
        title:
          type: string
        source:
          type: string
        note:
          type: string
        kind:
          type: string
        request:
          description: As `compute/KIND/` takes it.
        passed:
          type: boolean
        error:
          type: string
          description: Why there was no answer to compare, or empty.
        figures:
          type: array
          items:
            $ref: '#/components/schemas/ValidationFigure'
      required:
      - error
      - figures
      - kind
      - note
      - passed
      - request
      - source
      - title
    ValidationFigure:
      type: object
      properties:
        path:
          type: string
          description: Where the figure stands in the answer; or `warning`, or `refusal`.
        expected:
          oneOf:
          - {}
          - type: 'null'
        obtained:
          oneOf:
          - {}
          - type: 'null'
        tolerance:
          type:
          - number
          - 'null'
          format: double
          description: Null where the figure must match exactly.
        basis:
          type: string
          description: '`published`, `recomputed` or `by definition`.'
        passed:
          type: boolean
      required:
      - basis
      - expected
      - obtained
      - passed
      - path
      - tolerance
    ValidationReport:
      type: object
      properties:
        passed:
          type: boolean
        at:
          type: string
          format: date-time
        versions:
          type: object
          additionalProperties:
            type: string
        examples:
          type: array
          items:
            $ref: '#/components/schemas/ValidationExample'
      required:
      - at
      - examples
      - passed
      - versions
    Warning:
      type: object
      description: About a request that is doubtful but may be meant, and has succeeded.
      properties:
        code:
          type: string
        field:
          type: string
        detail:
          type: string
      required:
      - code
      - detail
      - field
    WarningRequest:
      type: object
      description: About a request that is doubtful but may be meant, and has succeeded.
      properties:
        code:
          type: string
          minLength: 1
        field:
          type: string
          minLength: 1
        detail:
          type: string
          minLength: 1
      required:
      - code
      - detail
      - field
    Webhook:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        url:
          type: string
          maxLength: 500
        topics:
          type: array
          items:
            enum:
            - certificate.issued
            - certificate.amended
            - certificate.withdrawn
            type: string
            description: |-
              * `certificate.issued` - certificate.issued
              * `certificate.amended` - certificate.amended
              * `certificate.withdrawn` - certificate.withdrawn
            x-spec-enum-id: 44defaaf23c2c189
          maxItems: 3
        is_active:
          type: boolean
          title: Switched on
      required:
      - id
      - name
      - url
    WebhookRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        url:
          type: string
          minLength: 1
          maxLength: 500
        topics:
          type: array
          items:
            enum:
            - certificate.issued
            - certificate.amended
            - certificate.withdrawn
            type: string
            description: |-
              * `certificate.issued` - certificate.issued
              * `certificate.amended` - certificate.amended
              * `certificate.withdrawn` - certificate.withdrawn
            x-spec-enum-id: 44defaaf23c2c189
          maxItems: 3
        is_active:
          type: boolean
          title: Switched on
      required:
      - name
      - url
    WebhookWithSecret:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        url:
          type: string
          maxLength: 500
        topics:
          type: array
          items:
            enum:
            - certificate.issued
            - certificate.amended
            - certificate.withdrawn
            type: string
            description: |-
              * `certificate.issued` - certificate.issued
              * `certificate.amended` - certificate.amended
              * `certificate.withdrawn` - certificate.withdrawn
            x-spec-enum-id: 44defaaf23c2c189
          maxItems: 3
        is_active:
          type: boolean
          title: Switched on
        secret:
          type: string
          readOnly: true
          description: Shown only this once.
      required:
      - id
      - name
      - secret
      - url
    WithdrawRequest:
      type: object
      description: Refuses a field that it would not use, where the default is to
        drop it and report success.
      properties:
        reason:
          type: string
          minLength: 1
          description: The customer is told it.
          maxLength: 2000
      required:
      - reason
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    token:
      type: http
      scheme: bearer
      description: From `etalon token USERNAME`.
