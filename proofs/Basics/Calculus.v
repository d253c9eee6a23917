(** Calculus on a closed interval: the rules for [derivative_on], and the mean value theorem. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements.
Open Scope R_scope.

(** * The standard library's derivatives *)

Lemma slope_error u v slope : v <> 0 -> Rabs (u - slope * v) = Rabs (u / v - slope) * Rabs v.
Proof. intros Hv. rewrite <- Rabs_mult. f_equal. now field. Qed.

Lemma derivative_on_D_in a b f f' :
  derivative_on a b f f' <-> forall x, a <= x <= b -> D_in f f' (fun y => a <= y <= b) x.
Proof.
  split; intros H x Hx eps Heps.
  - destruct (H x Hx (eps / 2)) as (delta & Hdelta & Hnear); [lra |].
    exists delta. split; [assumption |]. simpl. unfold R_dist. intros y [[Hy Hne] Hclose].
    specialize (Hnear y Hy Hclose). rewrite slope_error in Hnear by lra.
    assert (0 < Rabs (y - x)) by (apply Rabs_pos_lt; lra). nra.
  - destruct (H x Hx eps Heps) as (delta & Hdelta & Hnear).
    exists delta. split; [assumption |]. intros y Hy Hclose. destruct (Req_dec x y) as [-> | Hne].
    + rewrite !Rminus_eq_0, Rmult_0_r, Rminus_eq_0, Rabs_R0. lra.
    + rewrite slope_error by lra. apply Rmult_le_compat_r; [apply Rabs_pos |].
      left. apply Hnear. now repeat split.
Qed.

Lemma derivative_on_of_limit a b f f' :
  (forall x, a <= x <= b -> derivable_pt_lim f x (f' x)) -> derivative_on a b f f'.
Proof.
  intros H. apply derivative_on_D_in. intros x Hx.
  apply limit1_imp with (D_x no_cond x); [now intros y [_ Hy] |].
  now apply derivable_pt_lim_D_in, H.
Qed.

(** * Rules *)

Lemma derivative_on_ext a b f f' g g' :
  derivative_on a b f f' ->
  (forall x, a <= x <= b -> f x = g x) -> (forall x, a <= x <= b -> f' x = g' x) -> derivative_on a b g g'.
Proof.
  intros H Hg Hg' x Hx eps Heps. destruct (H x Hx eps Heps) as (delta & Hdelta & Hnear).
  exists delta. split; [assumption |]. intros y Hy. rewrite <- !Hg, <- Hg'; auto.
Qed.

(** For [eapply]: find a derivative by the rules, then tidy it. *)
Lemma derivative_on_eq a b f f' g' :
  derivative_on a b f f' -> (forall x, a <= x <= b -> f' x = g' x) -> derivative_on a b f g'.
Proof. intros H. now apply derivative_on_ext with (1 := H). Qed.

Lemma derivative_on_restrict a b c d f f' : derivative_on a b f f' -> a <= c -> d <= b -> derivative_on c d f f'.
Proof.
  intros H Hc Hd x Hx eps Heps. destruct (H x ltac:(lra) eps Heps) as (delta & Hdelta & Hnear).
  exists delta. split; [assumption |]. intros y Hy. apply Hnear. lra.
Qed.

Lemma derivative_on_const a b c : derivative_on a b (fun _ => c) (fun _ => 0).
Proof. apply derivative_on_D_in. intros. apply Dconst. Qed.

Lemma derivative_on_id a b : derivative_on a b (fun x => x) (fun _ => 1).
Proof. apply derivative_on_D_in. intros. apply Dx. Qed.

Lemma derivative_on_plus a b f f' g g' :
  derivative_on a b f f' -> derivative_on a b g g' -> derivative_on a b (fun x => f x + g x) (fun x => f' x + g' x).
Proof. rewrite !derivative_on_D_in. intros. apply Dadd; auto. Qed.

Lemma derivative_on_opp a b f f' : derivative_on a b f f' -> derivative_on a b (fun x => - f x) (fun x => - f' x).
Proof. rewrite !derivative_on_D_in. intros. apply Dopp; auto. Qed.

Lemma derivative_on_minus a b f f' g g' :
  derivative_on a b f f' -> derivative_on a b g g' -> derivative_on a b (fun x => f x - g x) (fun x => f' x - g' x).
Proof. rewrite !derivative_on_D_in. intros. apply Dminus; auto. Qed.

Lemma derivative_on_mult a b f f' g g' :
  derivative_on a b f f' -> derivative_on a b g g' ->
  derivative_on a b (fun x => f x * g x) (fun x => f' x * g x + f x * g' x).
Proof. rewrite !derivative_on_D_in. intros. apply Dmult; auto. Qed.

Lemma derivative_on_scale a b c f f' :
  derivative_on a b f f' -> derivative_on a b (fun x => c * f x) (fun x => c * f' x).
Proof. rewrite !derivative_on_D_in. intros. apply Dmult_const; auto. Qed.

Lemma derivative_on_scale_right a b c f f' :
  derivative_on a b f f' -> derivative_on a b (fun x => f x * c) (fun x => f' x * c).
Proof. intros H. apply derivative_on_ext with (1 := derivative_on_scale a b c f f' H); intros; ring. Qed.

Lemma derivative_on_sum a b n (f f' : nat -> R -> R) :
  (forall i, (i < n)%nat -> derivative_on a b (f i) (f' i)) ->
  derivative_on a b (fun x => sum n (fun i => f i x)) (fun x => sum n (fun i => f' i x)).
Proof. induction n; intros H; simpl; [apply derivative_on_const | apply derivative_on_plus; auto]. Qed.

Lemma derivative_on_pow a b n f f' :
  derivative_on a b f f' -> derivative_on a b (fun x => f x ^ n) (fun x => INR n * f x ^ pred n * f' x).
Proof.
  intros H. induction n.
  - apply derivative_on_eq with (1 := derivative_on_const a b 1). intros. simpl. ring.
  - apply derivative_on_eq with (1 := derivative_on_mult _ _ _ _ _ _ H IHn).
    intros. rewrite S_INR. destruct n; simpl; ring.
Qed.

Lemma derivative_on_shifted_pow a b c n :
  derivative_on a b (fun x => (x - c) ^ n) (fun x => INR n * (x - c) ^ pred n).
Proof.
  eapply derivative_on_eq.
  - apply derivative_on_pow, derivative_on_minus; [apply derivative_on_id | apply derivative_on_const].
  - intros. simpl. ring.
Qed.

(** The slope [s] may be negative or zero. *)
Lemma derivative_on_affine a b c d p s f f' :
  derivative_on a b f f' -> (forall t, c <= t <= d -> a <= p + s * t <= b) ->
  derivative_on c d (fun t => f (p + s * t)) (fun t => s * f' (p + s * t)).
Proof.
  intros H Hinto x Hx eps Heps. pose proof (Rabs_pos s) as Hs.
  assert (Hshrink : forall r, 0 < r -> exists r', 0 < r' /\ r = r' * (Rabs s + 1)).
  { intros r Hr. exists (r / (Rabs s + 1)). split; [apply Rdiv_lt_0_compat | field]; lra. }
  destruct (Hshrink eps Heps) as (eps' & Heps' & ->).
  destruct (H _ (Hinto x Hx) eps' Heps') as (delta & Hdelta & Hnear).
  destruct (Hshrink delta Hdelta) as (delta' & Hdelta' & ->).
  exists delta'. split; [assumption |]. intros y Hy Hclose. specialize (Hnear _ (Hinto y Hy)).
  replace (p + s * y - (p + s * x)) with (s * (y - x)) in Hnear by ring. rewrite Rabs_mult in Hnear.
  replace (s * f' (p + s * x) * (y - x)) with (f' (p + s * x) * (s * (y - x))) by ring.
  pose proof (Rabs_pos (y - x)). eapply Rle_trans; [apply Hnear |]; nra.
Qed.

(** * The mean value theorem

    The library's theorem wants continuity on both sides of the ends, so [f] is continued by its values there. *)

Definition clamp (a b x : R) : R := Rmax a (Rmin b x).

Lemma clamp_inside a b x : a <= x <= b -> clamp a b x = x.
Proof. intros. unfold clamp. now rewrite Rmin_right, Rmax_right. Qed.

Lemma clamp_closer a b x y : a <= x <= b -> a <= clamp a b y <= b /\ Rabs (clamp a b y - x) <= Rabs (y - x).
Proof. intros. unfold clamp, Rmax, Rmin. destruct (Rle_dec b y), (Rle_dec a _); split_Rabs; lra. Qed.

Lemma clamped_continuous a b f f' x :
  derivative_on a b f f' -> a <= x <= b -> continuity_pt (fun y => f (clamp a b y)) x.
Proof.
  rewrite derivative_on_D_in. intros H Hx eps Heps.
  destruct (cont_deriv _ _ _ _ (H x Hx) eps Heps) as (delta & Hdelta & Hnear).
  exists delta. split; [assumption |]. simpl in *. intros y [_ Hclose]. rewrite (clamp_inside a b x Hx).
  destruct (clamp_closer a b x y Hx), (Req_dec x (clamp a b y)) as [<- | Hne].
  - now rewrite R_dist_eq.
  - apply Hnear. unfold D_x, R_dist in *. lra.
Qed.

Lemma clamped_derivable a b f f' x :
  derivative_on a b f f' -> a < x < b -> derivable_pt_lim (fun y => f (clamp a b y)) x (f' x).
Proof.
  rewrite derivative_on_D_in. intros H Hx. apply derivable_pt_lim_D_in. intros eps Heps.
  destruct (H x ltac:(lra) eps Heps) as (delta & Hdelta & Hnear).
  exists (Rmin delta (Rmin (x - a) (b - x))). split; [repeat apply Rmin_pos; lra |].
  simpl in *. unfold R_dist in *. intros y [[_ Hne] Hclose].
  apply Rmin_Rgt in Hclose as [Hclose [Hleft Hright]%Rmin_Rgt].
  assert (Hy : a <= y <= b) by (clear - Hleft Hright; split_Rabs; lra).
  rewrite !clamp_inside by lra. now apply Hnear.
Qed.

Lemma mean_value a b f f' : derivative_on a b f f' -> a < b -> exists c, a < c < b /\ f b - f a = f' c * (b - a).
Proof.
  intros H Hab.
  destruct (MVT (fun y => f (clamp a b y)) id a b
    (fun c Hc => exist _ (f' c) (clamped_derivable a b f f' c H Hc))
    (fun c _ => exist _ 1 (derivable_pt_lim_id c)) Hab) as (c & Hc & Hslope).
  - intros c. now apply clamped_continuous with f'.
  - intros c _. apply derivable_continuous_pt, derivable_pt_id.
  - exists c. split; [assumption |]. unfold id in Hslope. simpl in Hslope. rewrite !clamp_inside in Hslope; lra.
Qed.

Lemma rolle a b f f' : derivative_on a b f f' -> a < b -> f a = f b -> exists c, a < c < b /\ f' c = 0.
Proof.
  intros H Hab Hends. destruct (mean_value a b f f' H Hab) as (c & Hc & Hslope).
  exists c. split; [assumption | nra].
Qed.

Lemma mean_value_comparison a b f f' g g' :
  a <= b -> derivative_on a b f f' -> derivative_on a b g g' ->
  (forall x, a <= x <= b -> f' x <= g' x) -> f b - f a <= g b - g a.
Proof.
  intros [Hab | ->] Hf Hg Hle; [| lra].
  destruct (mean_value _ _ _ _ (derivative_on_minus _ _ _ _ _ _ Hg Hf) Hab) as (c & Hc & Hslope).
  specialize (Hle c ltac:(lra)). nra.
Qed.

Lemma mean_value_inequality a b f f' g g' :
  a <= b -> derivative_on a b f f' -> derivative_on a b g g' ->
  (forall x, a <= x <= b -> Rabs (f' x) <= g' x) -> Rabs (f b - f a) <= g b - g a.
Proof.
  intros Hab Hf Hg Hle.
  assert (Hboth : forall x, a <= x <= b -> f' x <= g' x /\ - f' x <= g' x).
  { intros x Hx%Hle. split_Rabs; lra. }
  pose proof (mean_value_comparison _ _ _ _ _ _ Hab Hf Hg ltac:(apply Hboth)).
  pose proof (mean_value_comparison _ _ _ _ _ _ Hab (derivative_on_opp _ _ _ _ Hf) Hg ltac:(apply Hboth)).
  apply Rabs_le. lra.
Qed.

(** * Lipschitz functions *)

Lemma lipschitz_of_derivative_bound a b f f' M :
  derivative_on a b f f' -> (forall x, a <= x <= b -> Rabs (f' x) <= M) ->
  forall x y, a <= x <= b -> a <= y <= b -> Rabs (f y - f x) <= M * Rabs (y - x).
Proof.
  intros H HM.
  assert (Hordered : forall x y, a <= x -> x <= y -> y <= b -> Rabs (f y - f x) <= M * Rabs (y - x)).
  { intros x y Hx Hxy Hy. rewrite (Rabs_pos_eq (y - x)), Rmult_minus_distr_l by lra.
    apply (mean_value_inequality x y f f' (fun t => M * t) (fun _ => M * 1) Hxy).
    - now apply derivative_on_restrict with a b.
    - apply derivative_on_scale, derivative_on_id.
    - intros t Ht. rewrite Rmult_1_r. apply HM. lra. }
  intros x y Hx Hy. destruct (Rle_dec x y); [| rewrite (Rabs_minus_sym y), Rabs_minus_sym]; apply Hordered; lra.
Qed.

Lemma nearby_point a b x delta : a < b -> a <= x <= b -> 0 < delta -> exists y, a <= y <= b /\ 0 < Rabs (y - x) < delta.
Proof.
  intros Hab Hx Hdelta. set (r := Rmin delta (b - a) / 2).
  assert (0 < r < delta /\ 2 * r <= b - a) by (unfold r, Rmin; destruct (Rle_dec _ _); lra).
  destruct (Rle_dec (x + r) b); [exists (x + r) | exists (x - r)]; split_Rabs; lra.
Qed.

(** A derivative larger than [M] would force a steeper chord to some nearby point. *)
Lemma derivative_bound_of_lipschitz a b f f' M :
  a < b -> derivative_on a b f f' ->
  (forall x y, a <= x <= b -> a <= y <= b -> Rabs (f y - f x) <= M * Rabs (y - x)) ->
  forall x, a <= x <= b -> Rabs (f' x) <= M.
Proof.
  intros Hab H HM x Hx. apply le_epsilon. intros eps Heps.
  destruct (H x Hx eps Heps) as (delta & Hdelta & Hnear).
  destruct (nearby_point a b x delta Hab Hx Hdelta) as (y & Hy & Hapart & Hclose).
  specialize (Hnear y Hy Hclose). specialize (HM x y Hx Hy). rewrite Rabs_minus_sym in Hnear.
  pose proof (Rabs_triang_inv (f' x * (y - x)) (f y - f x)) as Htriangle. rewrite Rabs_mult in Htriangle. nra.
Qed.
