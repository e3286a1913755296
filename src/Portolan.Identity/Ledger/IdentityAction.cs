namespace Portolan.Identity;

/// <summary>What was asked for. Each name and number is the event that its success logs, and never changes.</summary>
internal enum IdentityAction
{
    Register = 1001,
    ReissueVerification = 1002,
    Bind = 1003,
    Verify = 1004,
    CreateSingleUseLogin = 1005,
    AddIdentity = 1006,
    LoginWithPassword = 1101,
    LoginWithSingleUseKey = 1102,
    LoginWithCookie = 1103,
    LoginAs = 1104,
    Logout = 1105,
    EndLogin = 1106,
    EndLogins = 1107,
    ChangePassword = 1201,
    RequestChange = 1202,
    ConfirmChange = 1203,
    DiscardChange = 1204,
    Block = 1205,
    Unblock = 1206,
    Delete = 1207,
    RequestReset = 1301,
    ResetPassword = 1302,
    Import = 1401,
    Purge = 1402,
}
