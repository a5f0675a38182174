//! Recognising the rejections of Axum and axum-extra, to answer as they would have.
//!
//! Most rejection types exist only with a feature of those crates, and `cfg` cannot see another
//! crate's features. So each such name has a placeholder in [`absent`], and each function below
//! glob-imports the real crate. If the real type exists, that import shadows the placeholder.
//! Otherwise the name means [`Absent`](absent::Absent), which matches no error. A misspelt name
//! would silently match nothing too, so the ecosystem tests try every name.

use std::error::Error as StdError;

use axum::http::StatusCode;

#[allow(unused_imports, reason = "every stand-in is hidden when all the features are on")]
use self::absent::*;

type Cause<'a> = &'a (dyn StdError + 'static);

/// The status code and the body text of `cause`, if it is a rejection.
pub(super) fn answer(cause: Cause<'_>) -> Option<(StatusCode, String)> {
    of_axum(cause).or_else(|| of_axum_extra(cause))
}

/// Tries to downcast to each type. It is a macro because `status` and `body_text` are not trait
/// methods.
macro_rules! answer_of {
    ($cause:ident as $($rejection:ty),* $(,)?) => {
        None$(.or_else(|| answer_of!($cause.downcast_ref::<$rejection>())))*
    };
    ($found:expr) => {
        $found.map(|rejection| (rejection.status(), rejection.body_text()))
    };
}

fn of_axum(cause: Cause<'_>) -> Option<(StatusCode, String)> {
    use axum::extract::rejection::*;
    #[allow(unused_imports, reason = "the modules that it is for are optional")]
    use axum::extract::*;

    answer_of! { cause as
        BytesRejection, FailedToBufferBody, LengthLimitError, UnknownBodyError,
        StringRejection, InvalidUtf8,
        ExtensionRejection, MissingExtension,
        FormRejection, RawFormRejection, InvalidFormContentType,
        FailedToDeserializeForm, FailedToDeserializeFormBody,
        JsonRejection, JsonDataError, JsonSyntaxError, MissingJsonContentType,
        MatchedPathRejection, MatchedPathMissing, NestedPathRejection,
        PathRejection, FailedToDeserializePathParams, MissingPathParams,
        RawPathParamsRejection, InvalidUtf8InPathParam,
        QueryRejection, FailedToDeserializeQueryString,
        multipart::MultipartRejection, multipart::InvalidBoundary, multipart::MultipartError,
        ws::rejection::WebSocketUpgradeRejection, ws::rejection::ConnectionNotUpgradable,
        ws::rejection::InvalidConnectionHeader, ws::rejection::InvalidProtocolPseudoheader,
        ws::rejection::InvalidUpgradeHeader, ws::rejection::InvalidWebSocketVersionHeader,
        ws::rejection::MethodNotConnect, ws::rejection::MethodNotGet,
        ws::rejection::WebSocketKeyHeaderMissing,
    }
}

#[allow(deprecated, reason = "a deprecated extractor still rejects")]
fn of_axum_extra(cause: Cause<'_>) -> Option<(StatusCode, String)> {
    #[allow(unused_imports, reason = "the modules that it is for are optional")]
    use axum_extra::{extract::*, *};

    let named = answer_of! { cause as
        rejection::HostRejection, rejection::FailedToResolveHost, SchemeMissing,
        FormRejection, QueryRejection, OptionalQueryRejection,
        JsonDeserializerRejection, JsonDataError, JsonSyntaxError, MissingJsonContentType,
        multipart::MultipartRejection, multipart::InvalidBoundary, multipart::MultipartError,
        protobuf::ProtobufRejection, protobuf::ProtobufDecodeError,
    };
    named
        .or_else(|| answer_of!(held_by(FormRejection::FailedToDeserializeForm, cause)))
        .or_else(|| answer_of!(held_by(FormRejection::FailedToDeserializeFormBody, cause)))
        .or_else(|| answer_of!(held_by(QueryRejection::FailedToDeserializeQueryString, cause)))
        .or_else(|| {
            // This rejection has no `status` method, and converting it to a response would consume
            // it.
            let rejection = cause.downcast_ref::<typed_header::TypedHeaderRejection>()?;
            Some((StatusCode::BAD_REQUEST, rejection.to_string()))
        })
}

/// Downcasts to the type that a variant holds, for those that axum-extra does not export.
fn held_by<T: StdError + 'static, Enum>(_variant: fn(T) -> Enum, cause: Cause<'_>) -> Option<&T> {
    cause.downcast_ref()
}

#[allow(dead_code, non_upper_case_globals, unused_imports, reason = "they mirror optional items")]
mod absent {
    use std::fmt;

    use axum::http::StatusCode;

    #[derive(Debug)]
    pub(super) enum Absent {}

    impl Absent {
        pub(super) const FailedToDeserializeForm: fn(Self) = drop;
        pub(super) const FailedToDeserializeFormBody: fn(Self) = drop;
        pub(super) const FailedToDeserializeQueryString: fn(Self) = drop;

        pub(super) fn status(&self) -> StatusCode {
            match *self {}
        }

        pub(super) fn body_text(&self) -> String {
            match *self {}
        }
    }

    impl fmt::Display for Absent {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            match *self {}
        }
    }

    impl std::error::Error for Absent {}

    macro_rules! stand_ins {
        ($($name:ident)*) => {$(
            pub(in crate::base::error::rejection) type $name = crate::base::error::rejection::absent::Absent;
        )*};
    }

    stand_ins! {
        FormRejection QueryRejection OptionalQueryRejection SchemeMissing
        JsonRejection JsonDeserializerRejection JsonDataError JsonSyntaxError MissingJsonContentType
    }

    pub(super) mod multipart {
        stand_ins! { MultipartRejection InvalidBoundary MultipartError }
    }

    pub(super) mod protobuf {
        stand_ins! { ProtobufRejection ProtobufDecodeError }
    }

    /// These are deprecated, and may go.
    pub(super) mod rejection {
        stand_ins! { HostRejection FailedToResolveHost }
    }

    pub(super) mod typed_header {
        stand_ins! { TypedHeaderRejection }
    }

    pub(super) mod ws {
        pub(in crate::base::error::rejection) mod rejection {
            stand_ins! {
                WebSocketUpgradeRejection ConnectionNotUpgradable InvalidConnectionHeader
                InvalidProtocolPseudoheader InvalidUpgradeHeader InvalidWebSocketVersionHeader
                MethodNotConnect MethodNotGet WebSocketKeyHeaderMissing
            }
        }
    }
}
