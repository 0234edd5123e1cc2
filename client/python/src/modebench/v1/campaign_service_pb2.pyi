from modebench.v1 import record_pb2 as _record_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
REPORT_FORMAT_HTML: ReportFormat
REPORT_FORMAT_JUNIT: ReportFormat
REPORT_FORMAT_UNSPECIFIED: ReportFormat

class AbortCampaignRequest(_message.Message):
    __slots__ = ["bench", "campaign", "reason", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    campaign: int
    reason: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., campaign: _Optional[int] = ..., reason: _Optional[str] = ...) -> None: ...

class AbortCampaignResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class AnswerPromptRequest(_message.Message):
    __slots__ = ["answer", "bench", "campaign", "decline", "prompt", "request_id"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    DECLINE_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    answer: str
    bench: str
    campaign: int
    decline: bool
    prompt: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., campaign: _Optional[int] = ..., prompt: _Optional[int] = ..., answer: _Optional[str] = ..., decline: bool = ...) -> None: ...

class AnswerPromptResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class Campaign(_message.Message):
    __slots__ = ["aborted", "bench", "campaign", "cases", "ended_at", "errors", "failed", "name", "outcome", "passed", "progress", "skipped", "started_at", "submitted_at", "who"]
    ABORTED_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    CASES_FIELD_NUMBER: _ClassVar[int]
    ENDED_AT_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_FIELD_NUMBER: _ClassVar[int]
    STARTED_AT_FIELD_NUMBER: _ClassVar[int]
    SUBMITTED_AT_FIELD_NUMBER: _ClassVar[int]
    WHO_FIELD_NUMBER: _ClassVar[int]
    aborted: int
    bench: str
    campaign: int
    cases: int
    ended_at: str
    errors: int
    failed: int
    name: str
    outcome: str
    passed: int
    progress: Progress
    skipped: int
    started_at: str
    submitted_at: str
    who: str
    def __init__(self, campaign: _Optional[int] = ..., name: _Optional[str] = ..., bench: _Optional[str] = ..., who: _Optional[str] = ..., submitted_at: _Optional[str] = ..., started_at: _Optional[str] = ..., ended_at: _Optional[str] = ..., outcome: _Optional[str] = ..., cases: _Optional[int] = ..., passed: _Optional[int] = ..., failed: _Optional[int] = ..., errors: _Optional[int] = ..., aborted: _Optional[int] = ..., skipped: _Optional[int] = ..., progress: _Optional[_Union[Progress, _Mapping]] = ...) -> None: ...

class Case(_message.Message):
    __slots__ = ["causes", "detail", "name", "number", "outcome", "parameters_json", "run", "verdict_seq"]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_JSON_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    VERDICT_SEQ_FIELD_NUMBER: _ClassVar[int]
    causes: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    detail: str
    name: str
    number: int
    outcome: str
    parameters_json: str
    run: int
    verdict_seq: int
    def __init__(self, number: _Optional[int] = ..., name: _Optional[str] = ..., parameters_json: _Optional[str] = ..., run: _Optional[int] = ..., outcome: _Optional[str] = ..., detail: _Optional[str] = ..., verdict_seq: _Optional[int] = ..., causes: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ...) -> None: ...

class File(_message.Message):
    __slots__ = ["content", "path"]
    CONTENT_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    content: bytes
    path: str
    def __init__(self, path: _Optional[str] = ..., content: _Optional[bytes] = ...) -> None: ...

class FollowCampaignRequest(_message.Message):
    __slots__ = ["after_case", "bench", "campaign"]
    AFTER_CASE_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    after_case: int
    bench: str
    campaign: int
    def __init__(self, bench: _Optional[str] = ..., campaign: _Optional[int] = ..., after_case: _Optional[int] = ...) -> None: ...

class FollowCampaignResponse(_message.Message):
    __slots__ = ["campaign", "cases"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    CASES_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    cases: _containers.RepeatedCompositeFieldContainer[Case]
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ..., cases: _Optional[_Iterable[_Union[Case, _Mapping]]] = ...) -> None: ...

class ListCampaignsRequest(_message.Message):
    __slots__ = ["bench", "page_size", "page_token"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    bench: str
    page_size: int
    page_token: str
    def __init__(self, bench: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListCampaignsResponse(_message.Message):
    __slots__ = ["campaigns", "next_page_token"]
    CAMPAIGNS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    campaigns: _containers.RepeatedCompositeFieldContainer[Campaign]
    next_page_token: str
    def __init__(self, campaigns: _Optional[_Iterable[_Union[Campaign, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class PauseCampaignRequest(_message.Message):
    __slots__ = ["bench", "campaign", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    campaign: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., campaign: _Optional[int] = ...) -> None: ...

class PauseCampaignResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ["case_name", "case_number", "paused", "prompt", "run", "step", "time_left_ns"]
    CASE_NAME_FIELD_NUMBER: _ClassVar[int]
    CASE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    PAUSED_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    TIME_LEFT_NS_FIELD_NUMBER: _ClassVar[int]
    case_name: str
    case_number: int
    paused: bool
    prompt: Prompt
    run: int
    step: str
    time_left_ns: int
    def __init__(self, case_number: _Optional[int] = ..., case_name: _Optional[str] = ..., run: _Optional[int] = ..., step: _Optional[str] = ..., paused: bool = ..., time_left_ns: _Optional[int] = ..., prompt: _Optional[_Union[Prompt, _Mapping]] = ...) -> None: ...

class Prompt(_message.Message):
    __slots__ = ["answers", "prompt", "text"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    answers: _containers.RepeatedScalarFieldContainer[str]
    prompt: int
    text: str
    def __init__(self, prompt: _Optional[int] = ..., text: _Optional[str] = ..., answers: _Optional[_Iterable[str]] = ...) -> None: ...

class ResumeCampaignRequest(_message.Message):
    __slots__ = ["bench", "campaign", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    campaign: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., campaign: _Optional[int] = ...) -> None: ...

class ResumeCampaignResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class StepCampaignRequest(_message.Message):
    __slots__ = ["bench", "campaign", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    campaign: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., campaign: _Optional[int] = ...) -> None: ...

class StepCampaignResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class StreamReportRequest(_message.Message):
    __slots__ = ["campaigns", "format"]
    CAMPAIGNS_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    campaigns: _containers.RepeatedScalarFieldContainer[int]
    format: ReportFormat
    def __init__(self, campaigns: _Optional[_Iterable[int]] = ..., format: _Optional[_Union[ReportFormat, str]] = ...) -> None: ...

class StreamReportResponse(_message.Message):
    __slots__ = ["data"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    def __init__(self, data: _Optional[bytes] = ...) -> None: ...

class SubmitCampaignRequest(_message.Message):
    __slots__ = ["attachments", "bench", "bench_file", "bench_imports", "cases", "file", "paused", "request_id", "validate_only", "virtual_time"]
    ATTACHMENTS_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    BENCH_FILE_FIELD_NUMBER: _ClassVar[int]
    BENCH_IMPORTS_FIELD_NUMBER: _ClassVar[int]
    CASES_FIELD_NUMBER: _ClassVar[int]
    FILE_FIELD_NUMBER: _ClassVar[int]
    PAUSED_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    VALIDATE_ONLY_FIELD_NUMBER: _ClassVar[int]
    VIRTUAL_TIME_FIELD_NUMBER: _ClassVar[int]
    attachments: _containers.RepeatedCompositeFieldContainer[File]
    bench: str
    bench_file: File
    bench_imports: _containers.RepeatedCompositeFieldContainer[File]
    cases: _containers.RepeatedScalarFieldContainer[str]
    file: File
    paused: bool
    request_id: str
    validate_only: bool
    virtual_time: bool
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., file: _Optional[_Union[File, _Mapping]] = ..., attachments: _Optional[_Iterable[_Union[File, _Mapping]]] = ..., virtual_time: bool = ..., paused: bool = ..., cases: _Optional[_Iterable[str]] = ..., validate_only: bool = ..., bench_file: _Optional[_Union[File, _Mapping]] = ..., bench_imports: _Optional[_Iterable[_Union[File, _Mapping]]] = ...) -> None: ...

class SubmitCampaignResponse(_message.Message):
    __slots__ = ["campaign"]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    campaign: Campaign
    def __init__(self, campaign: _Optional[_Union[Campaign, _Mapping]] = ...) -> None: ...

class ReportFormat(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
